package paper

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// link is a connection as its target sees it.
type link struct {
	source uint16
	weight uint8 // the number of synapses
}

// linkLists has a list of links for each target, sorted by source. The lengths lie
// apart from the links, and so stay in the cache.
type linkLists struct {
	links    []link
	lengths  []uint8
	capacity int // of one list
	fetched  uint8
}

func newLinkLists(targets, capacity int) linkLists {
	return linkLists{make([]link, targets*capacity), make([]uint8, targets), capacity, 0}
}

func (l *linkLists) of(target int) []link {
	start := target * l.capacity
	return l.links[start : start+int(l.lengths[target])]
}

// prefetch starts to bring a list into the cache. Several can be on their way at once.
func (l *linkLists) prefetch(target int) { l.fetched = l.links[target*l.capacity].weight }

// direction says which way spikes cross a set of synapses.
type direction int

const (
	forwards direction = 1 << iota
	backwards
)

// synapses is one of the paper's connection arrays. Learning needs each target's
// list. Beside that it holds what the spikes that cross it need, and no more.
type synapses struct {
	perTarget int // every target's weight sum (WS)
	incoming  linkLists
	sources   int
	outgoing  []int32 // by source, its weight sum (fwrdCnxSum)

	// Forwards, a source's spike adds its row of weights to the whole layer.
	weights lanes // by source, then target
	stride  int   // from one row to the next

	// Backwards, a target's spike crosses only the links that are above noise.
	strong linkLists
	noise  int
	// edits counts the changes to those, and editedAt has the count at each target's last.
	edits    uint64
	editedAt []uint64

	growth growth
}

func newSynapses(sources, targets, perTarget, noise int, rates []int, crossed direction) *synapses {
	s := &synapses{
		perTarget: perTarget,
		incoming:  newLinkLists(targets, min(perTarget, sources)),
		sources:   sources,
		outgoing:  make([]int32, sources),
		growth:    newGrowth(sources, perTarget, rates),
	}
	if crossed&forwards != 0 {
		s.weights, s.stride = newLanes(sources*padded(targets)), padded(targets)
	}
	if crossed&backwards != 0 {
		s.strong, s.noise = newLinkLists(targets, max(1, perTarget/(noise+1))), noise
		s.editedAt = make([]uint64, targets)
	}
	return s
}

func (s *synapses) targets() int { return len(s.incoming.lengths) }

// weight counts the synapses from a source on a target.
func (s *synapses) weight(source, target int) uint8 {
	for _, l := range s.incoming.of(target) {
		if int(l.source) == source {
			return l.weight
		}
	}
	return 0
}

// replace gives a target new connections, which are sorted and not empty.
func (s *synapses) replace(target int, links []link) {
	old, outgoing := s.incoming.of(target), s.outgoing
	if s.weights != nil {
		column, stride := s.weights[target:], s.stride
		for _, l := range old {
			column[int(l.source)*stride] = 0
		}
		for _, l := range links {
			column[int(l.source)*stride] = uint16(l.weight)
		}
	}
	if s.strong.links != nil {
		s.replaceStrong(target, links)
	}
	for _, l := range old {
		outgoing[l.source] -= int32(l.weight)
	}
	incoming := old[:len(links)]
	for i, l := range links {
		outgoing[l.source] += int32(l.weight)
		incoming[i] = l
	}
	s.incoming.lengths[target] = uint8(len(links))
}

func (s *synapses) replaceStrong(target int, links []link) {
	strong, count := s.growth.strong, 0
	for _, l := range links {
		strong[count] = l
		count += positive(int(l.weight) - s.noise)
	}
	if slices.Equal(strong[:count], s.strong.of(target)) {
		return
	}
	s.strong.lengths[target] = uint8(count)
	copy(s.strong.of(target), strong)
	s.edits++
	s.editedAt[target] = s.edits
}

// scatter draws every target's synapses evenly from the first sources.
func (s *synapses) scatter(sources int, rng *random.Source) {
	var links []link
	for target := range s.targets() {
		links = links[:0]
		for range s.perTarget {
			links = addSynapses(links, rng.IntN(sources), 1)
		}
		s.replace(target, links)
	}
}

// transfer hands all of one source's synapses to another.
func (s *synapses) transfer(from, to int) {
	for target := range s.targets() {
		weight := s.weight(from, target)
		if weight == 0 {
			continue
		}
		links := s.growth.kept[:0]
		links = append(links, s.incoming.of(target)...)
		links = slices.DeleteFunc(links, func(l link) bool { return int(l.source) == from })
		s.replace(target, addSynapses(links, to, weight))
	}
}

func addSynapses(links []link, source int, count uint8) []link {
	at := 0
	for at < len(links) && int(links[at].source) < source {
		at++
	}
	if at == len(links) || int(links[at].source) != source {
		links = slices.Insert(links, at, link{source: uint16(source)})
	}
	links[at].weight += count
	return links
}
