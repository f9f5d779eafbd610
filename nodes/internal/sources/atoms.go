package sources

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

const regionsGroup = "regions"

var errNoRegions = errors.New("there are no regions; name some, as in regions: {kitchen: [0.0, 0.0, 4.0, 3.0]}")

func declareAtoms(p paths) sense.Rule {
	name := p.name("atoms")
	texts := params.Labels(p.n, name, nil, `Templates over the message's fields: "lies({name},{parent}) for objects[] if score > 0.5"`)
	remember := p.flag("remember", false, "For a camera: atoms with a region hold until the thing is seen elsewhere, or is found gone")
	view := declareView(p.keys)
	p.needs("view", "remember", remember)
	if len(texts) == 0 {
		p.refuseKey("atoms", errors.New("it needs a template"))
	}
	atoms := sense.Atoms{Definition: p.definition}
	if p.definition == nil {
		return atoms
	}
	for i, text := range texts {
		templates, err := sense.ParseTemplates(text, p.definition)
		if err == nil && templates[0].HasRegion() && len(p.n.GivenUnder(regionsGroup)) == 0 {
			err = errNoRegions
		}
		if err != nil {
			p.n.Fail(p.n.BlameItem(name, i, fmt.Errorf("the template %.80q: %w", text, err)))
		}
		atoms.Templates = append(atoms.Templates, templates...)
	}
	if !remember {
		return atoms
	}
	p.needs("remember", "a {region(PATH)} in a template", slices.ContainsFunc(atoms.Templates, (*sense.Template).HasRegion))
	return &sense.Sightings{Atoms: atoms, View: view}
}

func declareFacts(n *node.Node) (facts []string) {
	const name = "facts"
	for i, entry := range params.Labels(n, name, nil, `Features that always hold: "is_place(desk), is_place(shelf)"`) {
		for _, fact := range label.Split(entry) {
			atom, err := label.ParseAtom(fact, nil)
			if _, negated := label.Affirmed(fact); err == nil && (negated || label.TakesObjects(fact)) {
				err = fmt.Errorf("%.60q is no fact: it must say what holds, of named objects", fact)
			}
			n.Fail(n.BlameItem(name, i, err))
			facts = append(facts, atom.String())
		}
	}
	return facts
}

func declareRegions(n *node.Node) (regions []sense.Region) {
	if n.Given(regionsGroup) {
		n.Fail(n.Blame(regionsGroup, errors.New("each needs a name, as in regions: {kitchen: [0.0, 0.0, 4.0, 3.0]}")))
	}
	for _, name := range n.GivenUnder(regionsGroup) {
		parameter := regionsGroup + "." + name
		region, err := planar.RegionOf(node.Declare(n, node.Param[[]float64]{
			Name: parameter, Range: node.Between(-1e7, 1e7),
			Description: "A part of the map, in metres: x, y and a radius; two opposite corners; or each corner of a polygon",
		}))
		n.Fail(n.Blame(parameter, errors.Join(label.CheckObject(name), err)))
		regions = append(regions, sense.Region{Name: name, Region: region})
	}
	return regions
}

// addRegionSource declares the built-in source that names the robot's regions.
func (s *Settings) addRegionSource(k keys) {
	predicate := func(key, fallback, description string) string {
		name := k.text(key, fallback, description)
		if name != "" || key == "predicate" {
			k.refuseKey(key, label.CheckObject(name))
		}
		return name
	}
	if s.Senses.InRegion != "" {
		k.refuse(errors.New("there is a source of regions already"))
	}
	if len(s.Senses.Scene.Regions) == 0 {
		k.refuse(errNoRegions)
	}
	s.Senses.InRegion = predicate("predicate", "at", "The name of the atom for each region that the robot is in")
	if kind := predicate("kind", "is_place", `The name of the atom that always holds of each region; "" for none`); kind != "" {
		for _, region := range s.Senses.Scene.Regions {
			s.Senses.Facts = append(s.Senses.Facts, label.Atom{Name: kind, Arguments: []string{region.Name}}.String())
		}
	}
}
