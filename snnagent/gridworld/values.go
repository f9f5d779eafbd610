package gridworld

import (
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

func readLabel(n yamlfile.Node) string {
	if err := label.Check(n.Text()); err != nil {
		n.Failf("%v", err)
	}
	return n.Text()
}

// name reads a label that is not among those taken.
func name(n yamlfile.Node, taken []string) string {
	if slices.Contains(taken, n.Text()) {
		n.Failf("the name %q is used twice", n.Text())
	}
	return readLabel(n)
}

// oneOf returns the value's place among the choices, or 0 after an error.
func oneOf(n yamlfile.Node, kind string, choices []string) int {
	i := slices.Index(choices, n.Text())
	if i < 0 {
		n.Failf("there is no %s %q%s", kind, n.Text(), suggest.Hint(n.Text(), choices))
	}
	return max(i, 0)
}

func stepCount(n yamlfile.Node) uint64 {
	if n.Int() < 0 {
		n.Failf("a number of steps cannot be negative, as %d is", n.Int())
	}
	return uint64(max(n.Int(), 0))
}

func chance(n yamlfile.Node) float64 {
	value := n.Float()
	if valid := value >= 0 && value <= 1; !valid {
		n.Failf("a chance runs from 0 to 1, so it cannot be %v", value)
	}
	return value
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
