package node

import (
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	// keptResults is how many ended goals can still be asked for their results.
	keptResults = 32
	// maxCallers bounds the requests that wait for one result. A further one takes the place of the last.
	maxCallers = 8
	// discoveryTime is the longest that a restarted node takes to find a client.
	discoveryTime = 10 * time.Second
)

// Action says how a node serves an action whose goal is the generated struct Goal.
type Action[Goal any] struct {
	// Check rejects a goal with an error, which is logged: ROS 2 tells the client no cause.
	Check func(*Goal) error
	// Begin starts on a goal that has been accepted.
	Begin func(GoalHandle, *Goal)
	// Cancel is told that a client wants a goal to end. It calls [ActionServer.Canceled], at once or later.
	Cancel func(GoalHandle)
	// Changed, which may be nil, is told that [ActionServer.Save] would now give more for a goal.
	Changed func(GoalHandle)
}

// GoalHandle identifies a goal.
type GoalHandle = rosmsgs.UUID

// SavedGoal is what a server needs to go on with a goal that an earlier one accepted.
type SavedGoal struct {
	Info    rosmsgs.GoalInfo
	Callers []transport.Caller // that wait for the result
}

type serverGoal[Result any] struct {
	SavedGoal
	status int8
	result Result
}

func (g *serverGoal[Result]) ended() bool { return g.status >= goalSucceeded }

// ActionServer serves one action. Its type parameters are the action's generated structs.
// Its methods do nothing for a goal that has ended.
type ActionServer[Goal, Result, Feedback any] struct {
	node     *Node
	name     string
	action   Action[Goal]
	statuses *Publisher[*rosmsgs.GoalStatusArray]
	feedback *Publisher[*feedbackMessage[Feedback]]
	goals    []*serverGoal[Result] // the oldest first
}

// ServeAction offers an action. The node ends its goals itself, also when it stops.
func ServeAction[Goal, Result, Feedback any](n *Node, name string, action Action[Goal]) *ActionServer[Goal, Result, Feedback] {
	s := &ActionServer[Goal, Result, Feedback]{node: n, name: n.resolve(rosargs.Service, name), action: action}
	if s.name == "" {
		return s
	}
	s.statuses = Advertise[*rosmsgs.GoalStatusArray](n, s.name+statusTopic, statusQoS)
	s.feedback = Advertise[*feedbackMessage[Feedback]](n, s.name+feedbackTopic, feedbackQoS)
	serve[goalRequest[Goal]](n, s.name+sendGoalService, transport.Service{Defer: s.onGoal})
	serve[rosmsgs.CancelGoalRequest](n, s.name+cancelService, transport.Service{Defer: s.onCancel})
	serve[resultRequest[Result]](n, s.name+resultService, transport.Service{Defer: s.onResult})
	return s
}

func (s *ActionServer[Goal, Result, Feedback]) onGoal(message transport.Message, from transport.Caller) {
	request := message.(*goalRequest[Goal])
	response := &goalResponse[Goal]{Stamp: s.node.Stamp()}
	if s.find(request.GoalID) != nil {
		s.node.Log().Warn("rejected a goal of "+s.name, "cause", "its id has been used before")
	} else if err := s.action.Check(&request.Goal); err != nil {
		s.node.Log().Warn("rejected a goal of "+s.name, "cause", err)
	} else {
		response.Accepted = true
	}
	s.reply(sendGoalService, from, response)
	if response.Accepted {
		s.Resume(SavedGoal{Info: rosmsgs.GoalInfo{GoalID: request.GoalID, Stamp: response.Stamp}})
		s.action.Begin(request.GoalID, &request.Goal)
	}
}

// onCancel follows rcl_action: a request names one goal, all that were accepted
// up to a time, both of these, or with neither all goals.
func (s *ActionServer[Goal, Result, Feedback]) onCancel(message transport.Message, from transport.Caller) {
	wanted := message.(*rosmsgs.CancelGoalRequest).GoalInfo
	byID, byTime := wanted.GoalID != GoalHandle{}, wanted.Stamp != msgs.Time{}
	response := &rosmsgs.CancelGoalResponse{}
	for _, g := range s.goals {
		early := byTime && !Time(g.Info.Stamp).After(Time(wanted.Stamp))
		if g.status == goalExecuting && (g.Info.GoalID == wanted.GoalID || early || !byID && !byTime) {
			g.status = goalCanceling
			response.GoalsCanceling = append(response.GoalsCanceling, g.Info)
		}
	}
	switch {
	case len(response.GoalsCanceling) > 0:
		s.publishStatus()
	case !byID || byTime:
	case s.find(wanted.GoalID) == nil:
		response.ReturnCode = rosmsgs.CancelGoalResponseErrorUnknownGoalID
	default:
		response.ReturnCode = rosmsgs.CancelGoalResponseErrorGoalTerminated
	}
	s.reply(cancelService, from, response)
	for _, info := range response.GoalsCanceling {
		s.action.Cancel(info.GoalID)
	}
}

func (s *ActionServer[Goal, Result, Feedback]) onResult(message transport.Message, from transport.Caller) {
	switch g := s.find(message.(*resultRequest[Result]).GoalID); {
	case g == nil:
		s.reply(resultService, from, &resultResponse[Result]{Status: goalUnknown})
	case g.ended():
		s.sendResult(g, from)
	default:
		g.Callers = append(g.Callers[:min(len(g.Callers), maxCallers-1)], from)
		if s.action.Changed != nil {
			s.action.Changed(g.Info.GoalID)
		}
	}
}

// Feedback tells a goal's clients how it is going.
func (s *ActionServer[Goal, Result, Feedback]) Feedback(goal GoalHandle, feedback Feedback) {
	if g := s.find(goal); g != nil && !g.ended() {
		s.feedback.Publish(&feedbackMessage[Feedback]{GoalID: goal, Feedback: feedback})
	}
}

// Succeed ends a goal that was achieved.
func (s *ActionServer[Goal, Result, Feedback]) Succeed(goal GoalHandle, result Result) {
	s.end(goal, goalSucceeded, result)
}

// Abort ends a goal that the node gives up.
func (s *ActionServer[Goal, Result, Feedback]) Abort(goal GoalHandle, result Result) {
	s.end(goal, goalAborted, result)
}

// Canceled ends a goal as a client has asked.
func (s *ActionServer[Goal, Result, Feedback]) Canceled(goal GoalHandle, result Result) {
	s.end(goal, goalCanceled, result)
}

func (s *ActionServer[Goal, Result, Feedback]) end(goal GoalHandle, status int8, result Result) {
	g := s.find(goal)
	if g == nil || g.ended() {
		return
	}
	g.status, g.result = status, result
	s.sendResult(g, g.Callers...)
	g.Callers = nil
	if len(s.goals) > keptResults {
		oldest := slices.IndexFunc(s.goals, (*serverGoal[Result]).ended)
		s.goals = slices.Delete(s.goals, oldest, oldest+1)
	}
	s.publishStatus()
}

func (s *ActionServer[Goal, Result, Feedback]) sendResult(g *serverGoal[Result], to ...transport.Caller) {
	for _, caller := range to {
		s.reply(resultService, caller, &resultResponse[Result]{Status: g.status, Result: g.result})
	}
}

// Save returns what [ActionServer.Resume] takes, or nil for a goal that has ended.
func (s *ActionServer[Goal, Result, Feedback]) Save(goal GoalHandle) *SavedGoal {
	g := s.find(goal)
	if g == nil || g.ended() {
		return nil
	}
	return &SavedGoal{Info: g.Info, Callers: slices.Clone(g.Callers)}
}

// Resume takes a goal on without a call of Begin.
func (s *ActionServer[Goal, Result, Feedback]) Resume(saved SavedGoal) GoalHandle {
	g := &serverGoal[Result]{SavedGoal: saved, status: goalExecuting}
	s.goals = append(s.goals, g)
	if len(saved.Callers) > 0 {
		// A result that is sent before its client has been found is lost. Clients pass over a second one.
		s.node.AfterWall(discoveryTime, func() {
			if g.ended() {
				s.sendResult(g, saved.Callers...)
			}
		})
	}
	s.publishStatus()
	return saved.Info.GoalID
}

func (s *ActionServer[Goal, Result, Feedback]) find(goal GoalHandle) *serverGoal[Result] {
	for _, g := range s.goals {
		if g.Info.GoalID == goal {
			return g
		}
	}
	return nil
}

func (s *ActionServer[Goal, Result, Feedback]) publishStatus() {
	list := make([]rosmsgs.GoalStatus, len(s.goals))
	for i, g := range s.goals {
		list[i] = rosmsgs.GoalStatus{GoalInfo: g.Info, Status: g.status}
	}
	s.statuses.Publish(&rosmsgs.GoalStatusArray{StatusList: list})
}

func (s *ActionServer[Goal, Result, Feedback]) reply(service string, to transport.Caller, response transport.Message) {
	if err := s.node.port.Reply(s.name+service, to, response); err != nil {
		s.node.LogEvery(troubleInterval).Warn("dropped a call of "+s.name+service, "cause", err)
	}
}
