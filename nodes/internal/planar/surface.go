package planar

const (
	// patchSize is the length of surface, in metres, whose hits are averaged into one patch.
	patchSize = 0.1
	// patchGap is the farthest that two patches of one surface lie apart, in metres.
	patchGap = 0.4
	// patchBend is how far a patch may stand off the line through its neighbours, in metres.
	patchBend = 0.025
)

// Patch is a small flat piece of a surface.
type Patch struct {
	Centre Vector
	// Normal has the length 1, and points to the side from which the patch was seen.
	Normal Vector
}

// Surfaces returns the flat parts of what a scan shows, for a robot at a pose.
func (s Scan) Surfaces(robot Pose) []Patch {
	centres := s.thinned()
	var patches []Patch
	for i := 1; i+1 < len(centres); i++ {
		before, centre, after := centres[i-1], centres[i], centres[i+1]
		along := after.Minus(before)
		if along.Length() > 2*patchGap || along.Length() < patchSize || (Segment{before, after}).Distance(centre) > patchBend {
			continue
		}
		normal := Vector{-along.Y, along.X}.Times(1 / along.Length())
		if normal.Dot(centre) > 0 {
			normal = normal.Times(-1)
		}
		patches = append(patches, Patch{robot.Place(centre), normal.Rotated(robot.Heading)})
	}
	return patches
}

// thinned averages neighbouring hits, which takes out most of their noise.
func (s Scan) thinned() (centres []Vector) {
	var first Vector
	count := 0.0
	for _, beam := range s {
		if beam.Echo != Hit {
			continue
		}
		if count == 0 || beam.End.Minus(first).Length() > patchSize {
			centres = append(centres, Vector{})
			first, count = beam.End, 0
		}
		count++
		mean := &centres[len(centres)-1]
		*mean = mean.Plus(beam.End.Minus(*mean).Times(1 / count))
	}
	return centres
}
