package gridworld

import (
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// name reads a label that is not among those taken.
func name(n yamlfile.Node, taken []string) string {
	if slices.Contains(taken, n.Text()) {
		n.Failf("the name %q is used twice", n.Text())
	}
	return n.Label()
}

// oneOf returns the value's place among the choices, or 0 after an error.
func oneOf(n yamlfile.Node, kind string, choices []string) int {
	i := slices.Index(choices, n.Text())
	if i < 0 {
		n.Failf("there is no %s %q%s", kind, n.Text(), suggest.Hint(n.Text(), choices))
	}
	return max(i, 0)
}

// readSpan reads "3" or "-2..2". An absent one holds everything.
func readSpan(n yamlfile.Node) span {
	if !n.Exists() {
		return span{-maxCoordinate, maxCoordinate}
	}
	if n.IsList() {
		n.Failf("write a range as least..most, such as -2..2")
	}
	first, last, isRange := strings.Cut(n.Text(), "..")
	if !isRange {
		last = first
	}
	least, firstErr := strconv.Atoi(strings.TrimSpace(first))
	most, lastErr := strconv.Atoi(strings.TrimSpace(last))
	switch {
	case firstErr != nil || lastErr != nil:
		n.Failf("%q is neither a whole number nor a range such as -2..2", n.Text())
	case least > most:
		n.Failf("the range %s runs backwards", n.Text())
	case least < -maxCoordinate || most > maxCoordinate:
		n.Failf("%s is more than %d cells from 0", n.Text(), maxCoordinate)
	default:
		return span{least, most}
	}
	return span{}
}
