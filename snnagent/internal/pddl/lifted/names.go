package lifted

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent/internal/pddl"
)

// keywords are those that some parser refuses as a name, or takes for something else.
var keywords = strings.Fields(`
	and or not imply exists forall when whenever oneof either object number define domain problem
	assign increase decrease scale-up scale-down minimize maximize total-time total-cost duration preference is-violated
	always sometime within at-most-once sometime-after sometime-before always-within hold-during hold-after`)

var (
	valid = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)
	// POPF takes "at start", "at end" and "over all" for keywords, even at the beginning of (at end-table).
	timely = regexp.MustCompile(`^(start|end|all)`)
)

// namespace has the names that are taken. Actions, predicates, types and objects share one, as unified-planning demands.
type namespace map[string]bool

// claim returns a name as like a label as can be. If that is taken, the label's role or a number tells it apart.
func (n namespace) claim(label, role string) string {
	stem := strings.ToLower(label)
	if !valid.MatchString(stem) {
		stem = pddl.Stem(label)
	}
	if !valid.MatchString(stem) {
		stem = "n" + stem
	}
	isFree := func(name string) bool { return !n[name] && !slices.Contains(keywords, name) }
	if !isFree(stem) && role != "" {
		stem += "-" + role
	}
	name := stem
	for i := 2; !isFree(name); i++ {
		name = fmt.Sprintf("%s-%d", stem, i)
	}
	n[name] = true
	return name
}

// nameObjects adds to some names. An object whose label is a name already keeps that before any other can take it.
func (n namespace) nameObjects(names map[string]string, objects []string) {
	for _, first := range [...]bool{true, false} {
		for _, object := range objects {
			if names[object] != "" || valid.MatchString(object) != first {
				continue
			}
			if (n["at"] || n["over"]) && timely.MatchString(pddl.Stem(object)) {
				names[object] = n.claim("the-"+object, "object")
			} else {
				names[object] = n.claim(object, "object")
			}
		}
	}
}

// quote is for comments. It gives ASCII, which is all that some parsers read.
func quote(text string) string { return strconv.QuoteToASCII(text) }
