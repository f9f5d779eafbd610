package sense

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// sign suggests that a source's features are wrong, though it gives them. It goes on from the source's name, and has a verb for an example.
type sign string

const (
	percentScores sign = "gives scores such as %.4g, so its min_score lets nearly all through; give that in the same unit"
	otherCase     sign = "finds %.60q, which allow or rename has in other letters"
	notAList      sign = "reads text such as %.60q, which it splits at each comma; it takes plain labels, not JSON or Python's lists"
	otherAxes     sign = "gives positions that do not lie ahead of %.60q; z points ahead in a camera's optical frame and x in any other, so check its frame_id"
	otherAngles   sign = "has scans whose angle_max (%.4g) is not where their angle_increment leads; correct the driver, as the walls go by angle_increment"
)

// suspicion counts how often a sign was looked for and met.
type suspicion struct {
	looks, met uint64
	warning    string
}

// suspect notes a look for a sign.
func suspect[T any](a *Account, s sign, met bool, example T) {
	if a.suspicions == nil {
		a.suspicions = map[sign]suspicion{}
	}
	count := a.suspicions[s]
	if count.looks++; met {
		if count.met++; count.warning == "" {
			count.warning = fmt.Sprintf(string(s), example)
		}
	}
	a.suspicions[s] = count
}

// suspected warns of a sign that is met three times in four. A fault of the setup shows in nearly every message, and chance does not.
func (a *Account) suspected() string {
	for _, s := range slices.Sorted(maps.Keys(a.suspicions)) {
		if count := a.suspicions[s]; count.met >= leastDropped && 4*count.met >= 3*count.looks {
			return count.warning
		}
	}
	return ""
}

// checkAxes looks for a position in optical axes under the name of the camera's body, or the reverse. placed is the frame's pose on a level one.
func (in Input) checkAxes(frame string, placed tf.Transform, position tf.Vector) {
	if in.Scene.isFixed(frame) {
		return
	}
	// Only an optical frame has y upright, unless the camera looks up or down.
	optical := strings.Contains(frame, "optical") || math.Abs(placed.Rotate(tf.Vector{Y: 1}).Z) > math.Sqrt2/2
	aside := math.Hypot(position.X, position.Y)
	suspect(in.Account, otherAxes, optical && position.Z < aside/2 || !optical && position.Z > 1.5*aside, frame)
}
