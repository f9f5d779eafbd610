package sense

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/nodes/internal/locate"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// maxSightings bounds the atoms that a source remembers.
const maxSightings = 4096

// Sightings is [Atoms] for a camera. What it has placed holds until it is seen elsewhere,
// or until the robot looks at the spot as it did before and finds it gone.
type Sightings struct {
	Atoms Atoms
	View  View

	bySubject map[string]*sighting
}

type sighting struct {
	thing
	atoms []string
	// from is the robot's regions when it last saw the thing. From others a wall may hide it.
	from     []string
	farthest float64
}

// forget keeps all, since regions do not move with the cells.
func (s *Sightings) forget() {}

func (s *Sightings) recall(planar.Cell) (features []string) {
	for _, known := range s.bySubject {
		if known.remembered() {
			features = append(features, known.atoms...)
		}
	}
	return features
}

// Read implements [Rule].
func (s *Sightings) Read(in Input) (features []string, err error) {
	robot, err := in.Scene.poseIn(in.Scene.regionFrame(), locate.Stamp(in.Header), in.Now)
	if err != nil {
		return nil, err
	}
	findings, err := s.Atoms.find(in)
	if err != nil {
		return nil, err
	}
	from, seen := in.Scene.regionsAt(robot.Position), map[*sighting]bool{}
	unplaced := map[string]bool{} // these are not found gone
	for _, found := range findings {
		features = append(features, found.atoms...)
		if found.unplaced {
			unplaced[found.subject] = true
			continue
		}
		known := s.identify(found.subject, in)
		if known == nil {
			continue
		}
		if !seen[known] {
			known.looks.add([]string{found.subject})
			known.atoms, seen[known] = nil, true
		}
		distance := found.position.Minus(robot.Position).Length()
		known.atoms, known.position, known.from = append(known.atoms, found.atoms...), found.position, from
		known.nearest, known.farthest = min(known.nearest, distance), max(known.farthest, distance)
	}
	for subject, known := range s.bySubject {
		switch {
		case seen[known]:
		case !unplaced[subject] && known.inSight(robot, from, s.View):
			if known.looks.add(nil); known.gone() {
				delete(s.bySubject, subject)
			}
		case known.remembered():
			features = append(features, known.atoms...)
		}
	}
	return features, nil
}

// identify returns nil for what has no place, and if there is no room.
func (s *Sightings) identify(subject string, in Input) *sighting {
	if known := s.bySubject[subject]; known != nil || subject == "" {
		return known
	}
	if len(s.bySubject) == maxSightings {
		maps.DeleteFunc(s.bySubject, func(_ string, known *sighting) bool { return !known.remembered() })
	}
	if len(s.bySubject) == maxSightings {
		in.Account.leaveOut(fmt.Errorf("it remembers %d atoms, and has no room for more", maxSightings), in.Now)
		return nil
	}
	if s.bySubject == nil {
		s.bySubject = map[string]*sighting{}
	}
	s.bySubject[subject] = &sighting{thing: thing{nearest: tooNear * plainCellSize}}
	return s.bySubject[subject]
}

func (s *sighting) inSight(robot planar.Pose, regions []string, view View) bool {
	// A robot never stops twice on the very same spot.
	const leeway = 0.5
	return slices.Equal(regions, s.from) && s.position.Minus(robot.Position).Length() <= s.farthest+leeway && s.inView(robot, view)
}
