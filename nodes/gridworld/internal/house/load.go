package house

import (
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

const (
	maxObjects   = 500 // places and things together
	maxEntries   = 1000
	maxGoalItems = 16
)

// word can stand as an atom's argument, and in any list.
var word = regexp.MustCompile(`^[\pL\pN_.-]+$`)

// Describes tells a house's file from that of another world.
func Describes(data []byte) bool {
	doc, err := yamlfile.Parse("", data)
	return err == nil && slices.ContainsFunc(doc.Root().Entries(), func(e yamlfile.Entry) bool { return e.Name == "kind" })
}

// Load reads a house's file. An error gives the path, the line and the cause.
func Load(path string, data []byte) (*House, error) {
	doc, err := yamlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	var l loader
	l.load(doc.Root().Mapping("kind", "name", "start", "steps", "slip", "sensors", "rooms", "things", "changes", "chores"))
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &l.House, nil
}

// loader builds a house. The document keeps the first error.
type loader struct {
	House
	objects []string
}

func (l *loader) load(file yamlfile.Mapping) {
	if kind := file.Require("kind"); kind.Text() != "house" {
		kind.Failf(`there is no kind of world %.40q; write "kind: house", or leave the key out for a grid`, kind.Text())
	}
	sensors := file.Get("sensors").Mapping("miss", "false")
	l.Name, l.Steps = file.Require("name").Label(), file.Get("steps").Steps()
	l.Slip, l.Miss, l.False = file.Get("slip").Chance(), sensors.Get("miss").Chance(), sensors.Get("false").Chance()
	l.loadRooms(file.Require("rooms"))
	l.now.at = l.place(file.Require("start"), "place")
	for _, entry := range list(file.Get("things")) {
		m := entry.Mapping("name", "kind", "at")
		l.addThing(m, l.place(m.Require("at"), "place"))
	}
	changes := list(file.Get("changes"))
	for _, entry := range changes {
		l.loadChange(entry.Mapping(changeKeys...))
	}
	// Removals come last, as one may undo what a later entry adds.
	for i, entry := range changes {
		l.loadRemovals(entry.Mapping(changeKeys...), l.Changes[i])
	}
	if file.Err() != nil {
		return
	}
	signatures := l.signatures()
	for _, entry := range list(file.Get("chores")) {
		l.loadChore(entry.Mapping("goal", "after"), signatures)
	}
}

// list returns a list's entries, or none once the file has an error.
func list(n yamlfile.Node) []yamlfile.Node {
	entries := n.List()
	if len(entries) > maxEntries {
		n.Failf("the list has %d entries; the limit is %d", len(entries), maxEntries)
	}
	if n.Err() != nil {
		return nil
	}
	return entries
}

func readWord(n yamlfile.Node) string {
	if n.Exists() && (!word.MatchString(n.Text()) || utf8.RuneCountInString(n.Text()) > 64) {
		n.Failf("%.70q cannot be a name; use up to 64 letters, digits, _, - and ., as in living_room", n.Text())
	}
	return n.Text()
}

func (l *loader) newObject(n yamlfile.Node) string {
	name := readWord(n)
	if slices.Contains(l.objects, name) {
		n.Failf("the name %q is used twice", name)
	}
	if l.objects = append(l.objects, name); len(l.objects) > maxObjects {
		n.Failf("the house has more than %d places and things, which is the limit", maxObjects)
	}
	return name
}

// find returns a name's place among the known ones, or 0 after an error.
func find(n yamlfile.Node, name, kind string, known []string) int {
	i := slices.Index(known, name)
	if i < 0 {
		n.Failf("there is no %s %.40q%s", kind, name, suggest.Hint(name, slices.DeleteFunc(slices.Clone(known), func(k string) bool { return k == "" })))
	}
	return max(i, 0)
}

// place finds one of some kind, or any if the kind is "place".
func (l *loader) place(n yamlfile.Node, kind string) int {
	names := make([]string, len(l.places))
	for i, p := range l.places {
		if kind == "place" || kind == p.kind {
			names[i] = p.name
		}
	}
	return find(n, readWord(n), kind, names)
}

func (l *loader) loadRooms(rooms yamlfile.Node) {
	doors := map[int][]yamlfile.Node{}
	for _, entry := range list(rooms) {
		m := entry.Mapping("name", "doors", "surfaces", "cupboards")
		here := l.addPlace(m.Require("name"), room)
		for _, kind := range []string{surface, cupboard} {
			for _, name := range list(m.Get(kind + "s")) {
				l.join(here, l.addPlace(name, kind))
			}
		}
		doors[here] = list(m.Get("doors"))
	}
	if len(l.places) == 0 {
		rooms.Failf("the house needs at least one room")
	}
	for here := range l.places {
		for _, door := range doors[here] {
			there := l.place(door, room)
			if there == here {
				door.Failf("a door must lead to another room")
			}
			l.join(here, there)
		}
	}
}

func (l *loader) addPlace(name yamlfile.Node, kind string) int {
	l.places, l.now.closed = append(l.places, place{name: l.newObject(name), kind: kind}), append(l.now.closed, kind == cupboard)
	return len(l.places) - 1
}

func (l *loader) join(a, b int) {
	if !slices.Contains(l.places[a].neighbours, b) {
		l.places[a].neighbours, l.places[b].neighbours = append(l.places[a].neighbours, b), append(l.places[b].neighbours, a)
	}
}

func (l *loader) addThing(m yamlfile.Mapping, where int) int {
	t := thing{l.newObject(m.Require("name")), readWord(m.Get("kind"))}
	if slices.Contains([]string{"thing", "place", room, surface, cupboard}, t.kind) {
		m.Get("kind").Failf("a thing cannot be of the kind %q, as is_%[1]s has its own meaning", t.kind)
	}
	l.things, l.now.where = append(l.things, t), append(l.now.where, where)
	return len(l.things) - 1
}

var changeKeys = []string{"name", "at", "open", "close", "remove", "add"}

func (l *loader) loadChange(m yamlfile.Mapping) {
	change := Change{Name: m.Require("name").Label(), At: m.Get("at").Steps(), where: map[int]int{}, closed: map[int]bool{}}
	if slices.Contains(l.changeNames(), change.Name) {
		m.Failf("the name %q is used twice", change.Name)
	}
	if m.Get("at").Exists() && change.At == 0 {
		m.Get("at").Failf("a change happens after step 1 at the earliest; without at, it waits to be applied")
	}
	for _, key := range []string{"open", "close"} {
		for _, name := range list(m.Get(key)) {
			change.closed[l.place(name, cupboard)] = key == "close"
		}
	}
	for _, entry := range list(m.Get("add")) {
		added := entry.Mapping("name", "kind", "at")
		t := l.thingNamed(added.Require("name").Text())
		if kind := added.Get("kind"); t < 0 {
			t = l.addThing(added, absent)
		} else if kind.Exists() && kind.Text() != l.things[t].kind {
			kind.Failf("%q has come before, and cannot change its kind", l.things[t].name)
		}
		change.where[t] = l.place(added.Require("at"), "place")
	}
	l.Changes = append(l.Changes, change)
}

func (l *loader) loadRemovals(m yamlfile.Mapping, change Change) {
	things := l.objects[len(l.places):]
	for _, name := range list(m.Get("remove")) {
		change.where[find(name, name.Text(), "thing", things)] = absent
	}
	if len(change.where)+len(change.closed) == 0 {
		m.Failf("%q changes nothing: give it open, close, remove or add", change.Name)
	}
}

// signatures lists the kinds of atom that the house can ever have.
func (l *loader) signatures() (signatures []string) {
	full := state{where: make([]int, len(l.things)), closed: l.now.closed}
	for _, atom := range slices.Concat(l.facts(full), l.fluents(full)) {
		signatures = append(signatures, atom.Signature())
	}
	return label.Set(signatures)
}

func (l *loader) loadChore(m yamlfile.Mapping, signatures []string) {
	chore, goal := Chore{After: m.Get("after").Text()}, m.Require("goal")
	if m.Get("after").Exists() {
		find(m.Get("after"), chore.After, "change", l.changeNames())
	}
	entries := []yamlfile.Node{goal}
	if goal.IsList() {
		entries = list(goal)
	}
	for _, entry := range entries {
		chore.Goal = append(chore.Goal, label.Split(entry.Text())...)
	}
	if len(chore.Goal) == 0 || len(chore.Goal) > maxGoalItems {
		goal.Failf("a goal has from 1 to %d items, not %d", maxGoalItems, len(chore.Goal))
		return
	}
	for _, item := range chore.Goal {
		text, negated := label.Affirmed(item)
		atom, err := label.ParseAtom(text, nil)
		if err != nil {
			goal.Failf("%v", err)
		}
		find(goal, atom.Signature(), "atom", signatures)
		for _, argument := range atom.Arguments {
			if !label.IsVariable(argument) {
				find(goal, argument, "place or thing", l.objects)
			}
		}
		chore.conditions = append(chore.conditions, condition{atom, negated})
	}
	l.Chores = append(l.Chores, chore)
}
