version: "2"

run:
  build-tags: [ros2, interop, browser, slow, soak, acceptance]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errname
    - errorlint
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    # The floors of docs/development.md. Each rule denies the whole module, and then allows the floors below.
    depguard:
      rules:
        commands:
          list-mode: lax
          files: ["${base-path}/cmd/**"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "cmd may import the floors below it"}]
          allow:
            - github.com/snn-agent/snn-ros/cmd
            - github.com/snn-agent/snn-ros/nodes
            - github.com/snn-agent/snn-ros/internal
            - github.com/snn-agent/snn-ros/snnagent
            - github.com/snn-agent/snn-ros/msgs
        nodes:
          list-mode: lax
          files: ["${base-path}/nodes/*/**", "!$test"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "a node may import internal, snnagent and msgs, but no other node"}]
          allow:
            - github.com/snn-agent/snn-ros/nodes/internal
            - github.com/snn-agent/snn-ros/nodes/gridworld/internal
            - github.com/snn-agent/snn-ros/nodes/motor/internal
            - github.com/snn-agent/snn-ros/internal
            - github.com/snn-agent/snn-ros/snnagent
            - github.com/snn-agent/snn-ros/msgs
        store:
          list-mode: lax
          files: ["${base-path}/internal/store/**", "${base-path}/internal/protocol/**", "${base-path}/internal/score/**"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "store, protocol and score know nothing of the nodes or the commands"}]
          allow:
            - github.com/snn-agent/snn-ros/internal
            - github.com/snn-agent/snn-ros/snnagent
            - github.com/snn-agent/snn-ros/msgs
        ros:
          list-mode: lax
          files: ["${base-path}/internal/ros/**"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "internal/ros knows nothing of the agent"}]
          allow:
            - github.com/snn-agent/snn-ros/internal/ros
            - github.com/snn-agent/snn-ros/internal/input
            - github.com/snn-agent/snn-ros/msgs
        library:
          list-mode: lax
          files: ["${base-path}/snnagent/**", "!${base-path}/snnagent/experiment/**", "!$test"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "the library may import only internal/input, and nothing of ROS"}]
          allow:
            - github.com/snn-agent/snn-ros$
            - github.com/snn-agent/snn-ros/snnagent
            - github.com/snn-agent/snn-ros/internal/input
        experiments:
          list-mode: lax
          files: ["${base-path}/snnagent/experiment/**", "${base-path}/snnagent/**_test.go"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "the library's experiments and tests may import score too, but nothing of ROS"}]
          allow:
            - github.com/snn-agent/snn-ros$
            - github.com/snn-agent/snn-ros/snnagent
            - github.com/snn-agent/snn-ros/internal/input
            - github.com/snn-agent/snn-ros/internal/score
        input:
          list-mode: lax
          files: ["${base-path}/internal/input/**"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "internal/input may import only the embedded files"}]
          allow:
            - github.com/snn-agent/snn-ros$
            - github.com/snn-agent/snn-ros/internal/input
        messages:
          list-mode: lax
          files: ["${base-path}/msgs/**"]
          deny: [{pkg: github.com/snn-agent/snn-ros, desc: "msgs imports nothing of ours"}]
          allow:
            - github.com/snn-agent/snn-ros$
  exclusions:
    presets: [std-error-handling]
    rules:
      # cgo writes "0 == 0" wherever a call takes the address of a variable.
      - {path: internal/ros/rcl/, linters: [gocritic], text: dupSubExpr}

formatters:
  enable: [gofumpt, goimports]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
