package episode

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

type entry struct {
	topic   string
	message transport.Message
}

func newMemory(t *testing.T) *snnagent.Memory {
	memory, err := snnagent.NewMemory(snnagent.DefaultConfig(), 5)
	require.NoError(t, err)
	return memory
}

func learn(t *testing.T, namespace string, entries []entry) (*snnagent.Memory, *Report, error) {
	t.Helper()
	dir := t.TempDir()
	w, err := bag.Create(dir)
	require.NoError(t, err)
	numbers := map[string]int{}
	for i, e := range entries {
		if _, declared := numbers[e.topic]; !declared {
			definition, err := rosmsgs.Definition(e.message.ROSType())
			require.NoError(t, err)
			numbers[e.topic], err = w.AddTopic(e.topic, definition, transport.QoS{})
			require.NoError(t, err)
		}
		data, err := cdr.Append(nil, e.message)
		require.NoError(t, err)
		require.NoError(t, w.Write(numbers[e.topic], int64(i), data))
	}
	require.NoError(t, w.Close())
	recording, err := bag.Open(dir, func(err error) { t.Error(err) })
	require.NoError(t, err)
	info, err := recording.Info(t.Context())
	require.NoError(t, err)
	source, err := Find(info, namespace)
	if err != nil {
		return nil, nil, err
	}
	memory := newMemory(t)
	report, err := Recording{recording, info}.Teach(t.Context(), source, memory, true)
	if err == nil {
		wantEveryMessageCounted(t, report, len(entries))
	}
	return memory, report, err
}

func wantEveryMessageCounted(t *testing.T, report *Report, written int) {
	t.Helper()
	var all uint64
	for _, account := range report.Messages {
		counted := account.Used
		for _, count := range account.LeftOut {
			counted += count
		}
		if counted != account.Messages {
			t.Errorf("the account does not add up: %+v", account)
		}
		all += counted
	}
	if all != uint64(written) {
		t.Errorf("%d of %d messages are accounted for", all, written)
	}
}

// The sample agent walks round three places, and fails at every fifth step.
func viewAt(step uint64) []string { return []string{"OK", fmt.Sprint("#", (step-step/5)%3)} }
func failsAt(step uint64) bool    { return step%5 == 0 }

func experience(step uint64) entry {
	return entry{"/experience", &msgs.Experience{
		Run: 1, Step: step, Before: viewAt(step - 1), Activity: "N", Failed: failsAt(step), After: viewAt(step), Learned: true,
	}}
}

func features(step uint64) entry {
	return entry{"/features", &msgs.FeatureSet{Run: 1, Step: step, Features: viewAt(step)}}
}

func performed(step uint64) entry {
	activity := &msgs.MotorActivity{Run: 1, Step: step, Features: []string{"N", "Orth"}}
	if failsAt(step) {
		activity.Result = msgs.MotorActivityFailed
	}
	return entry{"/proprioception", activity}
}

func each(first, last uint64, kinds ...func(uint64) entry) (entries []entry) {
	for step := first; step <= last; step++ {
		for _, kind := range kinds {
			entries = append(entries, kind(step))
		}
	}
	return entries
}

// wantLearned compares a memory with one that was taught steps 1 to last directly.
func wantLearned(t *testing.T, got *snnagent.Memory, last uint64, except ...uint64) {
	t.Helper()
	want := newMemory(t)
	for step := uint64(1); step <= last; step++ {
		if !slices.Contains(except, step) {
			require.NoError(t, want.Learn(snnagent.Experience{Before: viewAt(step - 1), Activity: "N", Failed: failsAt(step), After: viewAt(step)}))
		}
	}
	gotBytes, _ := got.MarshalBinary()
	wantBytes, _ := want.MarshalBinary()
	if !bytes.Equal(gotBytes, wantBytes) {
		t.Errorf("the memory differs: it has %d steps, want %d", got.Steps(), want.Steps())
	}
}

func TestEveryArrangementGivesTheSameMemory(t *testing.T) {
	const steps = 300
	for name, entries := range map[string][]entry{
		"experiences":             each(1, steps, experience),
		"repeated experiences":    each(1, steps, experience, experience),
		"history sent again":      slices.Concat(each(1, 200, experience), each(1, steps, experience)),
		"repeats with new stamps": stamped(each(1, steps, experience, experience)),
		"pairs sent again":        slices.Concat(each(0, 200, performed, features), each(0, steps, performed, features)),
		"all topics":              slices.Concat(each(0, 0, features), each(1, steps, performed, features, experience)),
		"move then view":          each(0, steps, performed, features),
		"view then move":          each(0, steps, features, performed),
		"repeats":                 each(0, steps, performed, features, performed, features),
		"views far ahead":         slices.Concat(each(0, steps, features), each(0, steps, performed)),
		"moves far ahead":         slices.Concat(each(0, steps, performed), each(0, steps, features)),
	} {
		t.Run(name, func(t *testing.T) {
			memory, report, err := learn(t, "", entries)
			require.NoError(t, err)
			wantLearned(t, memory, steps)
			text := report.String()
			if !strings.Contains(text, "Learned 300 of the 300 steps") || !strings.Contains(text, "257-300") || report.Missing != 0 {
				t.Errorf("reported:\n%s", text)
			}
		})
	}
}

func TestStepIsPredictedBeforeItIsLearned(t *testing.T) {
	_, first, err := learn(t, "", each(1, 1, experience))
	require.NoError(t, err)
	_, many, err := learn(t, "", each(1, 200, experience))
	require.NoError(t, err)
	if first.Overall.Hits != 0 || many.Overall.Hits == 0 {
		t.Errorf("got %d hits in the first step, and %d in 200", first.Overall.Hits, many.Overall.Hits)
	}
}

func TestStepThatTheRunDidNotLearnIsOnlyScored(t *testing.T) {
	entries := each(1, 9, experience)
	entries[3].message.(*msgs.Experience).Learned = false
	memory, report, err := learn(t, "", slices.Concat(entries, each(0, 9, performed, features)))
	require.NoError(t, err)
	wantLearned(t, memory, 9, 4)
	if report.Overall.Steps != 9 || report.Learned != 8 {
		t.Errorf("reported %+v", report)
	}
}

func TestPairingSkipsWhatIsLostInterruptedOrMalformed(t *testing.T) {
	const steps = maxWaitingMoves + 100
	entries := each(0, steps, performed, features)
	entries[2*2].message.(*msgs.MotorActivity).Result = msgs.MotorActivityInterrupted
	entries[2*6+1].message = &transport.Serialized{Data: []byte("bad")}
	memory, report, err := learn(t, "", entries)
	require.NoError(t, err)
	wantLearned(t, memory, steps, 2, 6, 7)
	if report.Missing != 3 || report.Malformed != 1 {
		t.Errorf("reported %d missing and %d malformed", report.Missing, report.Malformed)
	}
}

func TestNamespaceChoosesAnAgent(t *testing.T) {
	entries := append(each(1, 3, experience), entry{"/left/experience", experience(1).message})
	if _, _, err := learn(t, "", entries); err == nil || !strings.Contains(err.Error(), "/left/experience") {
		t.Errorf("with two agents got %v", err)
	}
	for namespace, steps := range map[string]uint64{"/": 3, "left": 1, "/left": 1} {
		memory, _, err := learn(t, namespace, entries)
		require.NoError(t, err)
		wantLearned(t, memory, steps)
	}
}

func TestUnusableBagsAreNamed(t *testing.T) {
	for cause, entries := range map[string][]entry{
		"holds no episode":              each(0, 3, features),
		"no whole step":                 {features(0), performed(7)},
		"step 1 of run 2 does not suit": {{"/experience", &msgs.Experience{Run: 2, Step: 1, Activity: "Jump"}}},
	} {
		if _, _, err := learn(t, "", entries); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

// stamped gives each message a stamp of its own.
func stamped(entries []entry) []entry {
	for i, e := range entries {
		header := msgs.Header{Stamp: msgs.Time{Sec: int32(i + 1)}}
		switch m := e.message.(type) {
		case *msgs.Experience:
			m.Header = header
		case *msgs.FeatureSet:
			m.Header = header
		case *msgs.MotorActivity:
			m.Header = header
		}
	}
	return entries
}

func TestEpisodesThatShareARunAreAllLearned(t *testing.T) {
	for name, episode := range map[string]func() []entry{
		"experiences": func() []entry { return each(1, 5, experience) },
		"pairs":       func() []entry { return each(0, 5, performed, features) },
	} {
		memory, report, err := learn(t, "", stamped(slices.Concat(episode(), episode(), episode(), episode())))
		require.NoError(t, err)
		if memory.Steps() != 20 || report.Runs != 4 || report.Missing != 0 {
			t.Errorf("of %s it learned %d steps, and reported %+v", name, memory.Steps(), report)
		}
	}
}

func TestExperiencesWithoutStepNumbersAreLearned(t *testing.T) {
	entries := each(1, 9, experience)
	for _, e := range entries {
		e.message.(*msgs.Experience).Step = 0
	}
	memory, _, err := learn(t, "", stamped(entries))
	require.NoError(t, err)
	wantLearned(t, memory, 9)
}

func TestMovesAfterTheLastFeaturesAreReported(t *testing.T) {
	_, report, err := learn(t, "", slices.Concat(each(0, 5, features), each(1, 20, performed)))
	require.NoError(t, err)
	if text := report.String(); !strings.Contains(text, "15 moves had no features") {
		t.Errorf("reported:\n%s", text)
	}
}

func TestATopicsNameStaysOnItsLine(t *testing.T) {
	_, report, err := learn(t, "", []entry{{"/\x1b[31m\nred/experience", experience(1).message}})
	require.NoError(t, err)
	if text := report.String(); strings.Contains(text, "\x1b") || strings.Contains(text, "\nred") {
		t.Errorf("reported %q", text)
	}
}

// Each episode has places of its own, so a move that is paired with another episode's features shows.
func TestATopicThatMissesAnEpisodeIsPairedWithTheRightOne(t *testing.T) {
	both := func(episode int) []entry {
		entries := each(0, 4, performed, features)[1:] // no move opens it
		for _, e := range entries {
			switch m := e.message.(type) {
			case *msgs.FeatureSet:
				m.Features = []string{fmt.Sprint("room ", episode), fmt.Sprint("#", m.Step)}
			case *msgs.MotorActivity:
				m.Features = [][]string{{"N"}, {"E"}, {"S"}}[episode]
			}
		}
		return entries
	}
	only := func(topic string, episode int) []entry {
		return slices.DeleteFunc(both(episode), func(e entry) bool { return e.topic != topic })
	}
	want, _, err := learn(t, "", stamped(slices.Concat(both(1), both(2))))
	require.NoError(t, err)
	wantBytes, err := want.MarshalBinary()
	require.NoError(t, err)
	for name, entries := range map[string][]entry{
		"features begin late": slices.Concat(only("/proprioception", 0), both(1), both(2)),
		"moves begin late":    slices.Concat(only("/features", 0), both(1), both(2)),
		"features pause":      slices.Concat(both(1), only("/proprioception", 0), both(2)),
		"moves pause":         slices.Concat(both(1), only("/features", 0), both(2)),
	} {
		memory, report, err := learn(t, "", stamped(entries))
		require.NoError(t, err)
		if got, _ := memory.MarshalBinary(); !bytes.Equal(got, wantBytes) {
			t.Errorf("%s: it learned other steps:\n%s", name, report)
		}
	}
}
