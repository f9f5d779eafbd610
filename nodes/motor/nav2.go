package motor

import (
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/nav2"
)

// How long Nav2 may take over a goal unless the user says, in seconds.
const cellTimeout, placeTimeout = 30, 300

// useNav2 makes Nav2 the base: with the places if there are any, and else with the grid.
// The robot is not armed while someone else has Nav2 drive it.
func (p *performer) useNav2() {
	n, watch, safety := p.motor.n, p.motor.watch, p.safety
	var client *nav2.Client
	if len(n.GivenUnder(params.Places)) > 0 {
		client = nav2.New(n, watch, placeTimeout, safety.disarm, safety.check)
		p.base, p.targets = newNav2Places(n, client, safety), map[string]target{params.GoToPlace: {}}
	} else {
		client = nav2.New(n, watch, cellTimeout, safety.disarm, safety.check)
		p.base = newNav2Cells(n, watch, client, safety)
	}
	safety.require(func() error {
		if err := client.Taken(); err != nil && !p.skillRuns() { // its server may be that client, as Nav2's docking is
			return err
		}
		return nil
	})
}

func (p *performer) skillRuns() bool {
	if p.command == nil || p.answered || !p.safety.armed() {
		return false
	}
	name, _, _ := p.resolve(p.command.Activity)
	return p.skills[name] != nil
}
