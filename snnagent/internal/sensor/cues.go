package sensor

import "github.com/snn-agent/snn-ros/snnagent/internal/stats"

// findCues marks the erratic labels that bear on how some activity ends, alone or as an exclusive or of two.
func (s *sifter) findCues(labels []Label) {
	for activity := 0; activity < s.activities && len(s.suspects) > 0; activity++ {
		var tried column
		for row, a := range s.activity {
			if int(a) == activity {
				tried.set(row)
			}
		}
		arrived := tried.and(&s.moved)
		s.findCuesOf(&tried, &arrived, labels)
		for i, label := range s.present {
			if !labels[label].Erratic {
				came := s.is[i].and(&tried)
				s.findCuesOf(&arrived, &came, labels)
				flipped := s.is[i].xor(&s.was[i])
				flipped = flipped.and(&arrived)
				s.findCuesOf(&arrived, &flipped, labels)
			}
		}
	}
}

// findCuesOf looks for what tells the steps in which something came from the other tries.
func (s *sifter) findCuesOf(tried, came *column, labels []Label) {
	const mostPaired = 64 // erratic labels, beyond which pairs are too many to test
	all, enough := stats.Share{Hits: came.count(), Tries: tried.count()}, needed(s.activities*len(s.present)*len(s.suspects), true)
	if -all.Likelihood() < enough {
		return
	}
	bears := func(cue *column) bool {
		return all.Gain(stats.Share{Hits: cue.shared(came), Tries: cue.shared(tried)}) > enough
	}
	var alone [mostPaired]bool
	for at, i := range s.suspects {
		if bears(&s.was[i]) {
			labels[s.present[i]].Cue, alone[at%mostPaired] = true, true
		}
	}
	for at, i := range s.suspects {
		if len(s.suspects) > mostPaired || alone[at] {
			continue
		}
		for before, other := range s.suspects[:at] {
			if either := s.was[i].xor(&s.was[other]); !alone[before] && bears(&either) {
				labels[s.present[i]].Cue, labels[s.present[other]].Cue = true, true
			}
		}
	}
}
