package planar

import "math"

const (
	// matchRounds is enough to narrow the search from half a metre to matchTolerance, and to settle.
	matchRounds = 10
	// matchTolerance is how far a patch may lie from a surface and still be part of it, in metres.
	matchTolerance = 0.02
	// sameFacing is the cosine of the widest angle between two views of one patch.
	sameFacing = 0.85
	// damping keeps a match from sliding along a corridor. It weighs as much as half a patch.
	damping = 0.5
)

// Fit is how one view of a room lies on another.
type Fit struct {
	// Correction takes the patches to where the reference has them.
	Correction Pose
	// Agreeing holds the normals of those that then lie on the reference.
	Agreeing []Vector
}

// Support counts the agreeing patches that say how far the view is shifted in a direction of length 1.
func (f Fit) Support(direction Vector) (count int) {
	for _, normal := range f.Agreeing {
		if math.Abs(normal.Dot(direction)) > 0.5 {
			count++
		}
	}
	return count
}

// Match lays patches, seen from a position, onto a reference that is at most reach away.
// It is point-to-line ICP, with weights that make it ignore what has moved.
func Match(reference, patches []Patch, from Vector, reach float64) (fit Fit) {
	scale := reach / 2
	for range matchRounds {
		pivot := fit.Correction.Place(from)
		system := [3][4]float64{{damping}, {1: damping}, {2: damping}}
		fit.Agreeing = fit.Agreeing[:0]
		for _, patch := range patches {
			patch = Patch{fit.Correction.Place(patch.Centre), patch.Normal.Rotated(fit.Correction.Heading)}
			twin, found := nearest(reference, patch, max(2*scale, patchGap/2))
			if !found {
				continue
			}
			gap, arm := twin.Centre.Minus(patch.Centre).Dot(twin.Normal), patch.Centre.Minus(pivot)
			if math.Abs(gap) <= matchTolerance {
				fit.Agreeing = append(fit.Agreeing, twin.Normal)
			}
			weight := 1 / (1 + gap*gap/(scale*scale))
			row := [4]float64{twin.Normal.X, twin.Normal.Y, arm.X*twin.Normal.Y - arm.Y*twin.Normal.X, gap}
			for i := range system {
				for j := range row {
					system[i][j] += weight * row[i] * row[j]
				}
			}
		}
		x := solve(system)
		step := Pose{pivot.Plus(Vector{x[0], x[1]}), x[2]}.Compose(Pose{Position: pivot.Times(-1)})
		fit.Correction = step.Compose(fit.Correction)
		scale = max(0.6*scale, matchTolerance)
	}
	return fit
}

func nearest(reference []Patch, patch Patch, reach float64) (twin Patch, found bool) {
	least := reach * reach
	for _, other := range reference {
		offset := other.Centre.Minus(patch.Centre)
		if squared := offset.Dot(offset); squared < least && other.Normal.Dot(patch.Normal) > sameFacing {
			least, twin, found = squared, other, true
		}
	}
	return twin, found
}

// solve needs no pivoting, as the damping makes the system positive definite.
func solve(system [3][4]float64) (x [3]float64) {
	for i := range system {
		for j := range system {
			if j == i {
				continue
			}
			factor := system[j][i] / system[i][i]
			for k := range system[j] {
				system[j][k] -= factor * system[i][k]
			}
		}
	}
	for i := range x {
		x[i] = system[i][3] / system[i][i]
	}
	return x
}
