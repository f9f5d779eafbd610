package semanticmemory

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

func (b bench) choose(request msgs.ChooseRequest) (response msgs.ChooseResponse) {
	b.Call(protocol.Choose, &request, &response)
	return response
}

func TestThePlannerKeepsItsAnswerUntilTheMemoryIsReset(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		request := msgs.ChooseRequest{Run: 7, Step: 1, Situation: []string{"porch"}, Goal: []string{"kitchen"}}
		for i, room := range strings.Fields("hall kitchen") {
			b.step(7, uint64(i+1), "N", room)
		}
		first := b.choose(request)
		assert.Equal(t, "following", first.Status)
		assert.Len(t, first.Moves, 2)
		b.step(7, 3, "S", "porch")
		b.step(7, 4, "E", "kitchen")
		visitor := request
		visitor.Run = 0
		assert.Len(t, b.choose(visitor).Moves, 1)
		assert.Equal(t, first, b.choose(request))
		b.Call(protocol.ResetMemory, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
		assert.Equal(t, "exploring", b.choose(request).Status)
	}, "-p", "plasticity:=evidence")
}

func TestThePlannerSaysWhatIsWrongWithARequest(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		assert.Contains(t, b.choose(msgs.ChooseRequest{Situation: []string{""}}).Message, "empty")
		assert.Equal(t, []string{protocol.CostsIgnored}, b.choose(msgs.ChooseRequest{Policy: `{"costs": {"N": 2}}`}).Warnings)
		assert.Empty(t, b.choose(msgs.ChooseRequest{}).Warnings)
	}, "-p", "plasticity:=paper")
}
