package sense_test

import (
	"math"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encoded(message transport.Message) []byte { return must(cdr.Append(nil, message)) }

func definitionOf(message transport.Message) *rosidl.Message {
	return must(rosmsgs.Definition(message.ROSType()))
}

func detect(d sense.Detector, labels []string, scores []float64) (string, error) {
	message := &msgs.Detections{Labels: labels, Scores: scores}
	d.Definition = definitionOf(message)
	d.Labels, d.Scores = must(fieldpath.Parse("labels[]", d.Definition)), must(fieldpath.Parse("scores[]", d.Definition))
	features, err := d.Read(sense.Input{Data: encoded(message), Account: &sense.Account{}})
	return strings.Join(features, " "), err
}

func TestLabels(t *testing.T) {
	found, scores := []string{"person", "cat", "dog"}, []float64{0.9, 0.5, 0.49}
	rename := map[string]string{"person": "Human"}
	for want, rule := range map[string]sense.Detector{
		"person cat dog":    {},
		"person cat":        {MinScore: 0.5},
		"Human cat dog":     {Naming: sense.Naming{Rename: rename}},
		"Human a_cat a_dog": {Naming: sense.Naming{Rename: rename, Prefix: "a_"}},
		"Human":             {Naming: sense.Naming{Rename: rename, Allow: []string{"Human"}}},
		"Human dog":         {Naming: sense.Naming{Rename: rename, Allow: []string{"person", "dog"}}},
	} {
		if got, err := detect(rule, found, scores); err != nil || got != want {
			t.Errorf("%+v gives %q and %v, not %q", rule, got, err, want)
		}
	}
	if got, _ := detect(sense.Detector{MinScore: 1}, found, nil); got != "person cat dog" {
		t.Errorf("without scores, only %q are certain", got)
	}
}

func TestBrokenLabelsAreNoEmptyWorld(t *testing.T) {
	for name, reading := range map[string]struct {
		labels []string
		scores []float64
	}{
		"a NaN":           {[]string{"cat"}, []float64{math.NaN()}},
		"too few scores":  {[]string{"cat", "dog"}, []float64{1}},
		"too many scores": {[]string{"cat"}, []float64{1, 1}},
		"an empty label":  {[]string{""}, nil},
		"two lines":       {[]string{"c\nat"}, nil},
	} {
		if _, err := detect(sense.Detector{}, reading.labels, reading.scores); err == nil {
			t.Errorf("a reading with %s was taken", name)
		}
	}
}

func TestThresholdHasHysteresis(t *testing.T) {
	numbers, want := []float64{9.5, 10, 10.5, 9.5, 9, 9.5, math.Inf(1), math.Inf(-1)}, []bool{false, false, true, true, false, false, true, false}
	for _, sign := range []float64{1, -1} {
		rule, held := sense.Threshold{Limit: 10 * sign, Below: sign < 0, Hysteresis: 1}, false
		for i, number := range numbers {
			held = rule.Holds(number*sign, held)
			if held != want[i] {
				t.Errorf("%+v gives %v for reading %d, %v", rule, held, i, number*sign)
			}
		}
	}
}

func TestNumbersThatMeasureNothing(t *testing.T) {
	definition := definitionOf(&msgs.Detections{})
	measure := sense.Numbers(definition, must(fieldpath.Parse("scores[]", definition)))
	for _, number := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if _, err := measure(encoded(&msgs.Detections{Scores: []float64{number}})); err == nil {
			t.Errorf("%v was taken", number)
		}
		if got, err := measure(encoded(&msgs.Detections{Scores: []float64{number, 2}})); len(got) != 1 || got[0] != 2 {
			t.Errorf("%v beside 2 gives %v and %v", number, got, err)
		}
	}
	read := func(distance float64) ([]float64, error) {
		return sense.Distance(encoded(&rosmsgs.Range{MinRange: 0.25, MaxRange: 2, Range: float32(distance)}))
	}
	for distance, want := range map[float64]float64{0.25: 0.25, 2: 2, 3: math.Inf(1), math.Inf(1): math.Inf(1), math.Inf(-1): math.Inf(-1)} {
		if got, err := read(distance); err != nil || got[0] != want {
			t.Errorf("a range of %v gives %v and %v", distance, got, err)
		}
	}
	for _, distance := range []float64{0, math.NaN()} {
		if _, err := read(distance); err == nil {
			t.Errorf("a range of %v was taken", distance)
		}
	}
}

func TestDefaults(t *testing.T) {
	defaults := sense.Defaults{{"OK", "KO", "Mud"}, {"nowhere", "#*"}}
	for given, want := range map[string]string{"": "OK nowhere", "Mud": "Mud nowhere", "OK #3": "OK #3", "Cold #3": "Cold #3 OK"} {
		if got := strings.Join(defaults.Fill(strings.Fields(given)), " "); got != want {
			t.Errorf("%q becomes %q, not %q", given, got, want)
		}
	}
}

func TestBallot(t *testing.T) {
	var ballot sense.Ballot
	for _, reading := range []string{"steady half crowd crowd crowd", "steady half", "steady", ""} {
		ballot.Add(strings.Fields(reading))
	}
	for share, want := range map[float64]string{0: "crowd half steady", 0.5: "steady", 0.75: ""} {
		if got := strings.Join(ballot.Winners(share), " "); got != want {
			t.Errorf("more than %v of the votes went to %q, not %q", share, got, want)
		}
	}
}
