# make test runs every test that this machine can, and says what it skipped.
# With CI=true a skip is a failure. docs/development.md describes each target.

.DEFAULT_GOAL := test

# The test files behind a build tag, their packages, and the arguments with which go test runs their tests and no others.
files = $(shell grep -rlE --include='*_test.go' --exclude-dir='.?*' '^//go:build.*[^!]$(1)' .)
tagged = $(sort $(dir $(call files,$(1))))
only = -run '^($(shell grep -hoE '^func Test\w+' $(call files,$(1)) </dev/null | cut -c 6- | paste -sd '|' -))$$' $(call tagged,$(1))

# skip says why some tests cannot run here, and fails in CI.
skip = { echo "SKIPPED: $(1)" >&2; [ "$$CI" != true ]; }

# venv makes the Python environment whose stamp is the target, from the pins that are the first prerequisite.
venv = python3 -m venv --clear $(@D) \
	&& env -u PYTHONPATH $(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile --requirement $< \
	&& touch $@

# with-agent runs Python in an environment, with this clone's program and Python package, and further folders of modules.
with-agent = go build -o $(1)/bin/snnagent ./cmd/snnagent \
	&& PATH="$(abspath $(1))/bin:$$PATH" PYTHONPATH=$(abspath python)$(2:%=:%) python

# pytest runs the tests of a folder in an environment, if that can be made.
pytest = if $(MAKE) --no-print-directory $(1)/installed; \
	then set -x; $(call with-agent,$(1),$(3)) -m pytest -q -p no:cacheprovider $(2); \
	else $(call skip,the Python packages could not be installed; they need Python 3.11 or later with venv); fi

## Tests

.PHONY: test test-go test-race test-slow test-interop test-python test-spiking test-gym test-pyrobosim test-objects test-browser test-ros2

test: test-go test-race test-slow test-interop test-python test-spiking test-gym test-pyrobosim test-objects test-browser test-ros2

test-go:
	go test ./...
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 go build -o /dev/null ./cmd/snnagent

# The packages that start goroutines.
test-race:
	go test -race ./internal/ros/bus ./internal/ros/node/... ./internal/ros/launch ./nodes/...

test-slow:
	go test -tags slow $(call only,slow)

# Bags against the Python packages rosbags and mcap-ros2-support, and PDDL against pyperplan, unified-planning and Fast Downward.
INTEROP = .tools/interop

test-interop:
	@if $(MAKE) --no-print-directory $(INTEROP)/installed; \
	then set -x; go test -tags interop -count 1 -run Interop $(call tagged,interop); \
	else $(call skip,the Python packages could not be installed; they need Python 3.11 or later with venv); fi

$(INTEROP)/installed: test/storage/testdata/requirements.txt
	$(venv)

# The Python package, its page of the manual, and its installation from a wheel and from a git URL.
test-python:
	@$(call pytest,.tools/python,python/tests)

.tools/python/installed: python/tests/requirements.txt
	$(venv)

# The NIR export, run by a simulator of spiking networks in the Gymnasium example's worlds.
test-spiking:
	@$(call pytest,.tools/spiking,test/spiking,examples/gym)

.tools/spiking/installed: test/spiking/requirements.txt
	$(venv)

# The example in Gymnasium and MiniGrid.
GYM = .tools/gym

test-gym:
	@if $(MAKE) --no-print-directory $(GYM)/installed; \
	then set -x; $(call with-agent,$(GYM)) -m unittest discover -s examples/gym; \
	else $(call skip,the Python packages could not be installed; they need Python 3.11 or later with venv); fi

$(GYM)/installed: examples/gym/requirements.txt
	$(venv)

# The example in pyrobosim's houses.
PYROBOSIM = .tools/pyrobosim

.PHONY: pyrobosim pyrobosim-battery

pyrobosim: $(PYROBOSIM)/installed
	@$(call with-agent,$(PYROBOSIM)) examples/pyrobosim/housework.py $(ARGS)

pyrobosim-battery: $(PYROBOSIM)/installed
	@$(call with-agent,$(PYROBOSIM)) examples/pyrobosim/battery.py $(ARGS)

test-pyrobosim:
	@$(call pytest,$(PYROBOSIM),examples/pyrobosim)

$(PYROBOSIM)/installed: export PIP_NO_DEPS = 1
$(PYROBOSIM)/installed: examples/pyrobosim/requirements.txt
	$(venv)

# The benchmark of objects itself, without its peers.
OBJECTS = .tools/objects

test-objects:
	@$(call pytest,$(OBJECTS),test/objects,test)

CHROMIUM ?= $(firstword $(shell for name in chromium chromium-browser google-chrome; do command -v $$name || true; done))

test-browser:
	@if [ -n "$(CHROMIUM)" ]; \
	then set -x; CHROMIUM="$(CHROMIUM)" go test -tags browser -count 1 -run '^TestPage' ./nodes/dashboard; \
	else $(call skip,Chromium is not on the PATH and CHROMIUM does not name it); fi

# One package at a time: some tests bound how long a recovery takes.
# Those that start the binary get the race detector from rostest.RaceBinary.
RCL = ./internal/ros/rcl/ ./test/rcl/
# The robots spend their time on physics, so in CI one release does for them.
ROBOT = ./test/robot/

test-ros2:
	-@$(MAKE) --no-print-directory $(PYROBOSIM)/installed
	tools/ros/each go test -tags ros2 -count 1 -race $(RCL)
	tools/ros/each go test -tags ros2 -count 1 -p 1 -timeout 20m $(filter-out $(RCL) $(ROBOT),$(call tagged,ros2))
	[ "$$CI" != true ] || export ROS_RELEASE=$${ROS_RELEASE:-jazzy}; tools/ros/each go test -tags ros2 -count 1 -timeout 20m $(ROBOT)

## Long runs, which are not part of CI

.PHONY: soak acceptance

# Each runs the tests behind the build tag of its name. Some of them need ROS 2.
soak acceptance:
	tools/ros/env go test -tags ros2,$@ -count 1 -p 1 -timeout 0 -v $(call only,$@)

## The example robot with a pretrained detector, which needs gigabytes of PyTorch and is not part of CI

.PHONY: cat test-cat

CAT = .tools/cat
in-cat = tools/ros/env sh -ec 'go build -tags ros2 -o $(CAT)/bin/snnagent ./cmd/snnagent; \
	export PYTHONPATH="$$PYTHONPATH:$$(echo $(abspath $(CAT))/lib/python3*/site-packages)"; exec $(1)'

cat: $(CAT)/installed
	$(call in-cat,python3 examples/cat/run.py --agent $(CAT)/bin/snnagent $(ARGS))

test-cat: $(CAT)/installed
	$(call in-cat,env SNNAGENT=$(CAT)/bin/snnagent python3 examples/cat/test_cat.py -v)

$(CAT)/installed: examples/cat/requirements.txt examples/mujoco_robot/requirements.txt
	$(venv)

## Benchmarks

.PHONY: bench bench-gym bench-plan bench-objects bench-release bench-interop bench-ros2

bench:
	go test -p 1 -run '^$$' -bench . ./...

# The agent beside other learners, in public worlds.
bench-gym: $(GYM)/installed
	@$(call with-agent,$(GYM)) examples/gym/benchmark.py $(ARGS)

# The planner beside pyperplan and Fast Downward.
PLANNERS = .tools/planners

bench-plan: $(PLANNERS)/installed
	@$(call with-agent,$(PLANNERS)) test/planning/race.py $(ARGS)

# They are timed, so their Python is compiled beforehand.
$(PLANNERS)/installed: test/planning/requirements.txt
	$(venv)
	$(@D)/bin/python -m compileall -q $(@D)/lib

# Laws with variables, beside SAM, OffLAM, NOLAM and OLAM.
bench-objects: $(OBJECTS)/installed $(OBJECTS)-peers/installed
	@$(call with-agent,$(OBJECTS),test) -m objects \
		--learners snnagent,SAM,OffLAM,NOLAM,OLAM --variants all --timings all --seeds 2 --jobs 2 $(ARGS)

$(OBJECTS)/installed $(OBJECTS)-peers/installed: export PIP_NO_DEPS = 1
$(OBJECTS)/installed: test/objects/requirements.txt
	$(venv)
	$(@D)/bin/python -m compileall -q $(@D)/lib/*/site-packages/*downward

# OLAM needs an older Fast Downward.
$(OBJECTS)-peers/installed: test/objects/requirements-peers.txt
	$(venv)
	$(@D)/bin/python -m compileall -q $(@D)/lib

# Steps a second beside those of a release, which is built from git's history.
# The two take turns, so that other work on the machine slows both alike.
RELEASE = 30e6a0c
BENCHSTAT = .tools/benchstat/benchstat

bench-release: $(BENCHSTAT)
	@set -e; work=$$(mktemp -d); trap 'rm -r "$$work"' EXIT; \
	git archive --output "$$work/source.tar" --prefix source/ $(RELEASE); \
	go test -c -o "$$work/now.test" ./snnagent; \
	cd "$$work"; tar -xf source.tar; \
	go -C source test -c -o ../release.test ./snnagent; \
	for turn in 1 2 3 4 5 6 7 8 9 10; do for build in release now; do \
		./$$build.test -test.run '^$$' -test.bench '^BenchmarkStep$$' -test.benchtime 50000x -test.cpu 1 >>$$build; \
	done; done; \
	"$(abspath $(BENCHSTAT))" -filter '.unit:"steps/s"' release now

$(BENCHSTAT):
	GOBIN=$(abspath $(@D)) go install golang.org/x/perf/cmd/benchstat@v0.0.0-20260929162123-406019bb8b68

bench-interop: $(INTEROP)/installed
	go test -tags interop -run '^$$' -bench Interop -timeout 30m ./test/storage

bench-ros2:
	tools/ros/each go test -tags ros2 -p 1 -run '^$$' -bench ROS2 $(call tagged,ros2)

## What users install

.PHONY: dist

DIST = dist
PLATFORMS = linux-amd64 linux-arm64 darwin-amd64 darwin-arm64

# A wheel for each platform, and the program that is in it.
dist:
	@set -e; work=$$(mktemp -d); trap 'rm -r "$$work"' EXIT; \
	unset PYTHONPATH; python3 -m venv "$$work/venv"; mkdir -p "$(DIST)"; rm -f "$(DIST)"/snnagent-*; \
	for platform in $(PLATFORMS); do \
		built="$$work/$$platform"; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} \
			"$$work/venv/bin/pip" wheel --quiet --disable-pip-version-check --wheel-dir "$$built" .; \
		python3 -m zipfile --extract "$$built"/*.whl "$$built"; \
		install "$$built"/*.data/scripts/snnagent "$(DIST)/snnagent-$$platform"; \
		mv "$$built"/*.whl "$(DIST)"; \
	done; \
	ls "$(DIST)"

## Linters

.PHONY: lint lint-go lint-python lint-web

lint: lint-go lint-python lint-web

GOLANGCI_LINT_VERSION = v2.15.0
GOLANGCI_LINT ?= .tools/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint

# The ros2 tag needs the headers of ROS 2.
lint-go: $(GOLANGCI_LINT)
	tools/ros/env $(GOLANGCI_LINT) run

.tools/golangci-lint-%/golangci-lint:
	GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

PYTHON_LINT = .tools/python-lint

lint-python: $(PYTHON_LINT)/installed
	$(PYTHON_LINT)/bin/ruff check --config tools/lint/ruff.toml
	$(PYTHON_LINT)/bin/ruff format --config tools/lint/ruff.toml --check
	$(PYTHON_LINT)/bin/mypy --config-file tools/lint/mypy.ini

$(PYTHON_LINT)/installed: tools/lint/requirements.txt
	$(venv)

WEB_LINT = .tools/web-lint
PAGE = nodes/dashboard/page

lint-web: $(WEB_LINT)/installed
	$(WEB_LINT)/node_modules/.bin/eslint --config $(WEB_LINT)/eslint.config.js --max-warnings 0 $(PAGE)
	$(WEB_LINT)/node_modules/.bin/stylelint --config $(WEB_LINT)/stylelint.config.js '$(PAGE)/**/*.css'

# Under .tools, Go does not take what is in node_modules for packages of ours.
$(WEB_LINT)/installed: $(addprefix tools/lint/,package.json package-lock.json eslint.config.js stylelint.config.js)
	mkdir -p $(@D)
	cp $^ $(@D)
	npm ci --prefix $(@D) --ignore-scripts --no-audit --no-fund --loglevel error
	touch $@
