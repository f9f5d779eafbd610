package dashboard

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/msgs"
)

// goal is one that the page has asked about, as ?text= or as each ?item=.
type goal struct {
	Items []string `json:"items"`
	Text  string   `json:"text"`
	// Doubts name what the agent has never perceived.
	Doubts []string `json:"doubts"`
	// Nearest is the text with each slip mended. It is empty if nothing known is near.
	Nearest string `json:"nearest"`
}

func newGoalReader(v *view) route {
	labels := connect[msgs.ListLabelsRequest, msgs.ListLabelsResponse](v.n, protocol.ListLabels)
	return func(r *http.Request) (any, error) {
		typed, err := label.SplitGoal(r.FormValue("text"))
		if err != nil {
			return nil, refusal(err.Error())
		}
		items := append(append([]string{}, typed...), r.Form["item"]...)
		g := goal{Items: items, Text: label.JoinGoal(items), Doubts: []string{}}
		if len(items) == 0 {
			return g, nil
		}
		// A memory that cannot say what it knows is no reason to keep a goal from the agent.
		if listed, err := labels.call(r.Context(), &msgs.ListLabelsRequest{}); err == nil {
			g.check(fromNode(r.Context(), v.n, func() vocabulary { return v.vocabulary(listed.Labels) }))
		}
		return g, nil
	}
}

func (g *goal) check(known vocabulary) {
	mended := slices.Clone(g.Items)
	for i, item := range g.Items {
		var doubts []string
		mended[i], doubts = known.mend(item)
		g.Doubts = append(g.Doubts, label.Without(doubts, g.Doubts)...)
	}
	if !slices.Equal(mended, g.Items) {
		g.Nearest = label.JoinGoal(mended)
	}
}

// vocabulary is what the agent has perceived. Among objects its labels are signatures, such as lies(?,?).
type vocabulary struct {
	labels, objects []string
	hasObjects      bool
	// onMap are the labels that the user can see, though the agent may be yet to meet them.
	onMap []string
}

func (v *view) vocabulary(listed []string) vocabulary {
	if !v.state.Objects {
		return vocabulary{labels: slices.Concat(listed, v.features), onMap: v.mapLabels}
	}
	for _, atom := range v.features {
		listed = append(listed, label.Signature(atom))
	}
	return vocabulary{labels: label.Set(listed), objects: label.Objects(v.features), hasObjects: true}
}

// mend says what is unknown in an item of a goal, and puts the nearest known names in its place.
func (v vocabulary) mend(item string) (mended string, doubts []string) {
	name, negated := label.Affirmed(item)
	atom := label.Atom{Name: name}
	if parsed, err := label.ParseAtom(name, nil); v.hasObjects && err == nil {
		atom = parsed
	}
	typed := atom.String()
	if entry, hint := (inspect.Wanted{Label: item, InGoal: true}).Lack(v.hasObjects, func(entry string) bool { return slices.Contains(v.labels, entry) }); entry != "" {
		doubts = append(doubts, fmt.Sprintf("The agent has never perceived %q%s.", entry, hint))
		if nearest, ok := suggest.Nearest(atom.Name, v.namesFor(atom)); ok && !slices.Contains(v.onMap, name) {
			atom.Name = nearest
		}
	}
	for i, object := range atom.Arguments {
		if !label.IsVariable(object) && !slices.Contains(v.objects, object) {
			doubts = append(doubts, fmt.Sprintf("There is no object %q.", object))
			if nearest, ok := suggest.Nearest(object, v.objects); ok {
				atom.Arguments[i] = nearest
			}
		}
	}
	switch {
	case atom.String() == typed:
		return item, doubts
	case negated:
		return label.Negation + atom.String(), doubts
	}
	return atom.String(), doubts
}

// namesFor lists the known names that take an atom's arguments.
func (v vocabulary) namesFor(atom label.Atom) (names []string) {
	if !v.hasObjects {
		return slices.Concat(v.labels, v.onMap)
	}
	for _, signature := range v.labels {
		if known, err := label.ParseAtom(signature, nil); err == nil && len(known.Arguments) == len(atom.Arguments) {
			names = append(names, known.Name)
		}
	}
	return names
}
