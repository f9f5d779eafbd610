package protocol

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// PlannerSign is a hidden topic, on which the node that serves [Choose] names that service.
const PlannerSign = "semantic_memory/_planner"

// ServeChoose offers the service. A memory node calls it before it advertises [Situation].
func ServeChoose(n *node.Node, handle func(*msgs.ChooseRequest) *msgs.ChooseResponse) {
	sign := node.Advertise[*rosmsgs.String](n, PlannerSign, Latched)
	n.OnStart(func() error {
		sign.Publish(&rosmsgs.String{Data: Choose})
		return nil
	})
	node.Serve(n, Choose, handle)
}

// HasPlanner tells whether the memory node serves [Choose]. Ask once a situation has come: the
// sign is known by then, whereas the service may not be, and the trace must not depend on discovery.
func HasPlanner(n *node.Node) bool { return len(n.Publishers(PlannerSign)) > 0 }

// CostsIgnored is the warning for costs with a memory that knows no chances.
const CostsIgnored = `the parameter "costs" has no effect, as only the plasticity evidence weighs costs`

// PolicyText checks a policy, and writes it for a request. As text it can gain keys, where a message cannot gain fields.
func PolicyText(policy snnagent.Policy) (string, error) {
	if _, err := snnagent.NewDecider(policy, 0); err != nil {
		return "", err
	}
	text, err := json.Marshal(policy)
	return string(text), err
}

// ReadPolicy refuses a key that it does not know, which might have forbidden a move.
func ReadPolicy(text string) (snnagent.Policy, error) {
	policy := snnagent.DefaultPolicy()
	if text == "" {
		return policy, nil
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&policy); err != nil {
		return policy, fmt.Errorf("the policy: %w", err)
	}
	if rest := strings.TrimSpace(text[decoder.InputOffset():]); rest != "" {
		return policy, fmt.Errorf("the policy: %.40q follows its end", rest)
	}
	return policy, nil
}

// Chooser is a decider that is told all by requests, and so decides alike in whichever
// node it runs. Its zero value is ready for any request.
type Chooser struct {
	decider  *snnagent.Decider
	policy   snnagent.Policy
	request  *msgs.ChooseRequest  // what the decider is set to; nil if it has to be made anew
	response *msgs.ChooseResponse // to that request; nil until there is one
}

// HasCosts tells whether the last request's policy has costs.
func (c *Chooser) HasCosts() bool { return len(c.policy.Costs) > 0 }

// BeginEpisode is for the memory node, which hears of an interrupted move even if the decision node is yet to discover the motor node.
func (c *Chooser) BeginEpisode() {
	if c.decider != nil {
		c.decider.BeginEpisode()
	}
}

// Choose answers a request, and keeps both: neither may be changed. After an error from the memory it can
// be asked again. motorFeatures gives an activity's name and the features that it shares.
func (c *Chooser) Choose(request *msgs.ChooseRequest, memory snnagent.Predictor, motorFeatures func(activity string) []string) (*msgs.ChooseResponse, error) {
	if c.response != nil && request.Step == c.request.Step && reflect.DeepEqual(request, c.request) {
		return c.response, nil
	}
	if err := c.adopt(request); err != nil {
		*c = Chooser{} // it may have taken a part
		return nil, err
	}
	c.request, c.response = request, nil
	choice, err := c.decider.Choose(request.Step, request.Situation, memory)
	if err != nil {
		return nil, err
	}
	plan := c.decider.Plan()
	predictions := append(slices.Clip(plan.Moves), choice.Prediction)
	features := make([][]string, len(predictions))
	for i := range predictions {
		if activity := predictions[i].Activity; activity != "" { // a choice to wait has none
			features[i] = motorFeatures(activity)
		}
	}
	messages, moves := PredictionMessages(predictions, features), len(plan.Moves)
	c.response = &msgs.ChooseResponse{
		Success: true, Mode: string(choice.Mode), Prediction: messages[moves], Status: string(plan.Status), Moves: messages[:moves:moves],
	}
	if own, ok := memory.(*snnagent.Memory); ok {
		c.response.Message = WhyStuck(own, request.Situation, plan, c.policy)
	}
	return c.response, nil
}

// adopt tells the decider what has changed since the last request.
func (c *Chooser) adopt(request *msgs.ChooseRequest) error {
	last := c.request
	anew := last == nil || request.Seed != last.Seed
	if anew || request.Policy != last.Policy {
		policy, err := ReadPolicy(request.Policy)
		switch {
		case err != nil:
		case anew:
			c.decider, err = snnagent.NewDecider(policy, request.Seed)
		default:
			err = c.decider.SetPolicy(policy)
		}
		if err != nil {
			return err
		}
		c.policy = policy
	}
	if !anew && (request.Run != last.Run || request.Episode != last.Episode) {
		c.decider.BeginEpisode()
	}
	if anew || request.GoalSerial != last.GoalSerial || !slices.Equal(request.Goal, last.Goal) {
		return c.decider.SetGoal(request.Goal...)
	}
	return nil
}
