package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Shape settles what a table cannot say for itself. The zero value leaves all to the table.
type Shape struct {
	// Steps means that each row is a time step, whose next state is in the next row.
	Steps bool
	// Columns gives roles to columns, whatever their names. An empty list leaves the role to none.
	Columns map[Role][]string
	Lists   Lists
	// Sheet is the one to read of a workbook.
	Sheet string
	// knowsVectors means that the memory has learned vectors, which a short table may not show that it has.
	knowsVectors bool
	// decimalComma is true of cells that semicolons part, as spreadsheets write them where 1,5 is a number.
	decimalComma bool
}

// Lists says whether a place in a list has a meaning.
type Lists string

// The ways to read a list.
const (
	Vectors Lists = "vectors"
	Sets    Lists = "sets"
)

// Role is what a column means.
type Role = string

const (
	stateRole          Role = "state"
	nextStateRole      Role = "next_state"
	actionRole         Role = "action"
	previousActionRole Role = "previous_action"
	failedRole         Role = "failed"
	episodeRole        Role = "episode"
	doneRole           Role = "done"
	stepRole           Role = "step"
	weightRole         Role = "weight"
	verbatimRole       Role = "verbatim"
)

// usualNames are those under which a column has a role, as [key] writes them. Of several that
// a table has, the first counts, but each counts for done. States and weights have rules of their own.
var usualNames = map[Role][]string{
	stateRole:          nil,
	nextStateRole:      nil,
	weightRole:         nil,
	actionRole:         strings.Fields("activity action actions action_name action_id action_t act command"),
	previousActionRole: strings.Fields("previous_action prev_action last_action"),
	failedRole:         {"failed"},
	episodeRole:        strings.Fields("episode episodes episode_id episode_index eps_id ep trajectory trajectory_id traj_id run run_id trial rollout"),
	doneRole:           strings.Fields("done dones is_done next_done terminated terminateds terminations terminal terminals is_terminal is_last truncated truncateds truncations timeouts"),
	stepRole:           strings.Fields("step timestep time_step step_id step_index frame_index t"),
	verbatimRole:       {"verbatim"},
}

// ParseColumns reads settings such as state=door,room.
func ParseColumns(settings []string) (map[Role][]string, error) {
	columns := map[Role][]string{}
	for _, setting := range settings {
		role, list, found := strings.Cut(setting, "=")
		if !found {
			return nil, fmt.Errorf("%q is not ROLE=NAME, such as action=move", setting)
		}
		if _, known := usualNames[role]; !known {
			return nil, fmt.Errorf("there is no role %q%s", role, suggest.Hint(role, slices.Collect(maps.Keys(usualNames))))
		}
		columns[role] = append(columns[role], slices.DeleteFunc(strings.Split(list, ","), func(name string) bool { return !hasText(name) })...)
	}
	return columns, nil
}

// given is true of a role that the user has given to columns, or to none.
func (s Shape) given(role Role) bool {
	_, given := s.Columns[role]
	return given
}
