package protocol

import (
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/snn-agent/snn-ros/snnagent"
)

// wantEachArrayChecked shortens each array of a message in turn, which read must then refuse.
func wantEachArrayChecked(t *testing.T, message reflect.Value, read func() error) {
	t.Helper()
	for field, value := range message.Fields() {
		if value.Kind() == reflect.Struct {
			wantEachArrayChecked(t, value, read)
		}
		if value.Kind() == reflect.Slice {
			whole := value.Slice(0, value.Len())
			value.SetLen(value.Len() - 1)
			if read() == nil {
				t.Errorf("a message that is short of %s is taken", field.Name)
			}
			value.Set(whole)
		}
	}
}

func TestWhatIsImaginedTravelsWhole(t *testing.T) {
	want := []snnagent.Imagined{
		{ID: 1 << 63, Features: []string{"a", "b"}, Variant: 2, Chance: 1, Moves: []snnagent.Prospect{
			{Failure: 0.1, Branches: []snnagent.Branch{{To: 1, Chance: 0.7}, {To: 0, Chance: 0.2}}, Cases: 1 << 15, Tries: 16, Idle: 1 << 30},
			{Failure: 1},
		}},
		{ID: 7, Features: []string{"b", "c"}},
	}
	message := ImagineResponse(want)
	got, err := Outlook(message)
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || err != nil {
		t.Error(err, diff)
	}
	wantEachArrayChecked(t, reflect.ValueOf(message).Elem(), func() error {
		_, err := Outlook(message)
		return err
	})
}

func TestABatchOfPredictionsTravelsWhole(t *testing.T) {
	situations := [][]string{{"a"}, {"a", "b"}}
	predictions := [][]snnagent.Prediction{
		{{Activity: "N", Fails: true, FailureConfidence: 9}, {Activity: "S", Features: []string{"b", "a"}, Confidences: []float64{1, 2}}},
		{{Activity: "N", Familiarity: 0.5}, {Activity: "S", Features: []string{"c"}, Confidences: []float64{3}}},
	}
	var batch Batch
	for i := range situations {
		batch.Add(situations[i], predictions[i])
	}
	message := batch.Response()
	gotSituations, got, err := ReadBatch(message)
	if diff := cmp.Diff(situations, gotSituations) + cmp.Diff(predictions, got, cmpopts.EquateEmpty()); diff != "" || err != nil {
		t.Error(err, diff)
	}
	wantEachArrayChecked(t, reflect.ValueOf(message).Elem(), func() error {
		_, _, err := ReadBatch(message)
		return err
	})
}
