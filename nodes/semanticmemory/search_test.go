package semanticmemory

import (
	"fmt"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

func sets(labels string) msgs.FeatureSets {
	var packer protocol.Packer
	for name := range strings.FieldsSeq(labels) {
		packer.Add([]string{name})
	}
	return packer.FeatureSets
}

func TestABatchGoesAsFarAsASearchWould(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		for i, room := range strings.Fields("hall kitchen pantry garden") {
			b.step(7, uint64(i+1), "N", room)
		}
		for want, request := range map[string]msgs.PredictAheadRequest{
			"[[porch] [hall] [kitchen] [pantry] [garden]]": {Starts: sets("porch"), Limit: 5},
			"[[porch] [hall]]":           {Starts: sets("porch"), Limit: 2},
			"[[porch] [hall] [kitchen]]": {Starts: sets("porch"), Limit: 9, Goal: []string{"kitchen"}},
			"[[hall] [kitchen]]":         {Starts: sets("hall"), Limit: 9, Avoid: []string{"pantry"}},
			"[[porch] [pantry]]":         {Starts: sets("porch pantry"), Limit: 9, Known: sets("hall garden")},
		} {
			var response msgs.PredictAheadResponse
			b.Call(protocol.PredictAhead, &request, &response)
			if situations, _, err := protocol.ReadBatch(&response); err != nil || fmt.Sprint(situations) != want {
				t.Errorf("got %v and %v, want %s", situations, err, want)
			}
		}
	}, "-p", "plasticity:=evidence")
}

func TestAMalformedSearchIsRefused(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		for cause, bad := range map[string]msgs.FeatureSets{
			"do not add up":    {Sizes: []uint16{2}},
			"label 0 of 0":     {Sizes: []uint16{1}, Features: []uint16{0}},
			"a label is empty": {Labels: []string{""}},
			"16385 is above":   {},
		} {
			var ahead msgs.PredictAheadResponse
			var imagined msgs.ImagineResponse
			b.Call(protocol.PredictAhead, &msgs.PredictAheadRequest{Starts: bad, Limit: protocol.MaxSearch + 1}, &ahead)
			b.Call(protocol.Imagine, &msgs.ImagineRequest{Expected: bad, Limit: protocol.MaxSearch + 1}, &imagined)
			if ahead.Success || imagined.Success || !strings.Contains(ahead.Message, cause) || !strings.Contains(imagined.Message, cause) {
				t.Errorf("got %q and %q, want %q", ahead.Message, imagined.Message, cause)
			}
		}
		var imagined msgs.ImagineResponse
		b.Call(protocol.Imagine, &msgs.ImagineRequest{Expected: sets("porch")}, &imagined)
		if imagined.Success || !strings.Contains(imagined.Message, "differ in length") {
			t.Errorf("an expected situation with no chance got %+v", imagined)
		}
	}, "-p", "plasticity:=evidence")
}
