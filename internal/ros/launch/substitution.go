package launch

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
)

// arity has the supported substitutions, with their least and most arguments.
var arity = map[string][2]int{
	"var": {1, 2}, "env": {1, 2}, "find-pkg-share": {1, 1}, "dirname": {0, 0}, "if": {2, 3},
	"equals": {2, 2}, "not-equals": {2, 2}, "not": {1, 1}, "and": {2, 2}, "or": {2, 2},
}

var unsupportedSubstitutions = strings.Fields(`eval command anon any all filename file-content param find-exec
	find-pkg-prefix exec-in-pkg log_dir launch_log_dir`)

func (r *reader) evaluate(t template, s *scope) (text, error) {
	var whole text
	var value strings.Builder
	for _, f := range t {
		part := text{value: f.literal}
		if f.name != "" {
			var err error
			part, err = r.perform(f, s)
			if err != nil {
				return text{}, err
			}
		}
		whole.absorb(part)
		value.WriteString(part.value)
		r.textSize += len(part.value)
		if value.Len() > maxText || r.textSize > maxAllText {
			return text{}, fmt.Errorf("the limit is %d KiB for a value, and %d MiB for all", maxText>>10, maxAllText>>20)
		}
	}
	whole.value = value.String()
	return whole, nil
}

func (r *reader) perform(f fragment, s *scope) (text, error) {
	if err := checkCall(f); err != nil {
		return text{}, err
	}
	if f.name == "dirname" {
		return dirname(r.including[len(r.including)-1])
	}
	first, err := r.evaluate(f.arguments[0], s)
	if err != nil {
		return text{}, err
	}
	// The other arguments are evaluated only if they are needed.
	rest := f.arguments[1:]
	switch f.name {
	case "var":
		value, ok := s.variables[first.value]
		if !ok && len(rest) == 0 {
			hint := suggest.Hint(first.value, slices.Collect(maps.Keys(s.variables)))
			return text{}, fmt.Errorf("no arg or let before this sets %.60q%s", first.value, hint)
		}
		r.known[first.value] = true
		if ok {
			return value, nil
		}
		return r.evaluate(rest[0], s)
	case "env":
		if value, ok := r.LookupEnv(first.value); ok {
			return text{value: value}, nil
		}
		if len(rest) == 0 {
			return text{}, fmt.Errorf("the environment variable %.60q is not set", first.value)
		}
		return r.evaluate(rest[0], s)
	case "find-pkg-share":
		return r.findShare(first.value)
	case "if":
		holds, err := parseTruth(first.value)
		if !holds {
			rest = rest[1:]
		}
		if err != nil || len(rest) == 0 {
			return text{}, err
		}
		return r.evaluate(rest[0], s)
	case "not":
		holds, err := parseTruth(first.value)
		return text{value: strconv.FormatBool(!holds)}, err
	}
	second, err := r.evaluate(rest[0], s)
	if err != nil {
		return text{}, err
	}
	holds, err := compare(f.name, first.value, second.value)
	return text{value: strconv.FormatBool(holds)}, err
}

func checkCall(f fragment) error {
	bounds, supported := arity[f.name]
	switch given := len(f.arguments); {
	case slices.Contains(unsupportedSubstitutions, f.name):
		return fmt.Errorf("%s", unsupported("the substitution $("+f.name+")"))
	case !supported:
		return fmt.Errorf("unknown substitution %.60q%s", f.name, suggest.Hint(f.name, slices.Collect(maps.Keys(arity))))
	case given < bounds[0]:
		return fmt.Errorf("$(%s) has too few arguments: it needs %d", f.name, bounds[0])
	case given > bounds[1]:
		return fmt.Errorf("$(%s) has too many arguments: it takes %d; quote one that has spaces", f.name, bounds[1])
	case strings.HasSuffix(f.name, "equals") && (len(f.arguments[0]) == 0 || len(f.arguments[1]) == 0):
		return fmt.Errorf(`under ros2 launch nothing equals ""; put a letter before both sides, as in $(%s "x$(var name)" x)`, f.name)
	}
	return nil
}

func compare(name, left, right string) (bool, error) {
	if strings.HasSuffix(name, "equals") {
		return equal(left, right) == (name == "equals"), nil
	}
	a, leftErr := parseTruth(left)
	b, rightErr := parseTruth(right)
	if name == "and" {
		return a && b, cmp.Or(leftErr, rightErr)
	}
	return a || b, cmp.Or(leftErr, rightErr)
}

// equal compares truths as truths and numbers as numbers.
func equal(left, right string) bool {
	a, leftErr := parseTruth(left)
	b, rightErr := parseTruth(right)
	if leftErr == nil && rightErr == nil {
		return a == b
	}
	x, leftErr := strconv.ParseFloat(left, 64)
	y, rightErr := strconv.ParseFloat(right, 64)
	if leftErr == nil && rightErr == nil {
		const tolerance = 1e-9 // of Python's math.isclose
		return x == y || math.Abs(x-y)/max(math.Abs(x), math.Abs(y)) <= tolerance
	}
	return left == right
}

func parseTruth(value string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(value)) {
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	}
	return false, fmt.Errorf("a condition must be true, false, 1 or 0, not %.60q", value)
}

func dirname(file string) (text, error) {
	if strings.HasPrefix(file, userfile.Builtin) {
		return text{value: path.Dir(file)}, nil
	}
	file, err := userfile.ExpandHome(file)
	if err != nil {
		return text{}, err
	}
	absolute, err := filepath.Abs(file)
	return text{value: filepath.Dir(absolute)}, err
}

// findShare gives the built-in files for our package, and looks others up as ament does.
func (r *reader) findShare(pkg string) (text, error) {
	if pkg == Package {
		return text{value: userfile.Builtin}, nil
	}
	prefixes, _ := r.LookupEnv("AMENT_PREFIX_PATH")
	for _, prefix := range filepath.SplitList(prefixes) {
		if _, err := r.ReadFile(filepath.Join(prefix, "share/ament_index/resource_index/packages", pkg)); err == nil {
			return text{value: filepath.Join(prefix, "share", pkg)}, nil
		}
	}
	if _, near := suggest.Nearest(pkg, []string{Package}); near {
		return text{}, fmt.Errorf("no package %q was found; did you mean %q?", pkg, Package)
	}
	return text{}, fmt.Errorf("no package %.60q was found in AMENT_PREFIX_PATH; source its workspace", pkg)
}
