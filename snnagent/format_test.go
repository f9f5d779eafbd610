package snnagent_test

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/binary"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testobjects"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// Surveys of the store take many steps, so most of these saves come in the middle of one.
func TestAnEvidenceMemoryThatIsSavedAtAnyStepGoesOnExactly(t *testing.T) {
	for name, world := range map[string]testworld.World{
		"faults":      testworld.Room(4, testworld.Everywhere).With(testworld.Sensors{Missed: 0.05, False: 0.02, Blinking: 4}),
		"derivations": testworld.DoorKey(3),
		"look-alikes": testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			original, restarted := testworld.NewPupil(t, world, 1), testworld.NewPupil(t, world, 1)
			original.MarkFailures, restarted.MarkFailures = true, true
			for range 60 {
				original.Teach(13)
				restarted.Teach(13)
				saved := bytesOf(t, restarted.Memory)
				if saved != bytesOf(t, original.Memory) {
					t.Fatalf("the two differ after %d steps", original.Memory.Steps())
				}
				restarted.Memory = must(snnagent.UnmarshalMemory([]byte(saved)))(t)
			}
			if a, b := original.Exact(), restarted.Exact(); a != b {
				t.Errorf("they predict %v%% and %v%%", a, b)
			}
		})
	}
}

// The parts of a memory file's frame, in bytes.
const versionAt, bodyAt = 8, 20

func framed(version uint32, body []byte) []byte {
	data := binary.LittleEndian.AppendUint32([]byte("\x89SNNMEM\n"), version)
	data = append(binary.LittleEndian.AppendUint64(data, uint64(len(body))), body...)
	sum := sha256.Sum256(data)
	return append(data, sum[:]...)
}

// smallEvidenceFiles returns one of the first release, and some that have every part of the present format between them.
func smallEvidenceFiles(tb testing.TB) (files [][]byte) {
	packed := must(os.ReadFile("../test/storage/testdata/version1/evidence/tiny.snn.gz"))(tb)
	files = append(files, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed)))(tb)))(tb))
	for part, world := range map[string]testworld.World{
		`"missed":`:    testworld.Room(5, nil).With(testworld.Sensors{Missed: 0.1, False: 0.02}),
		`"entrances":`: testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"),
		`"kind":3`:     testworld.DoorKey(3),
	} {
		pupil := testworld.NewPupil(tb, world, 1)
		config := pupil.Memory.Config()
		config.FeatureNeurons, config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = 40, 60, 100, 600
		pupil.Memory = must(snnagent.NewMemory(config, 1))(tb)
		for !strings.Contains(bytesOf(tb, pupil.Memory), part) {
			if pupil.Memory.Steps() > 3000 {
				tb.Fatalf("no memory has %s", part)
			}
			pupil.Teach(7)
		}
		files = append(files, []byte(bytesOf(tb, pupil.Memory)))
	}
	house := testobjects.House(1, "", 2, 2)
	withObjects := showAtRandom(tb, objectMemory(tb, house.Declared...), house, 12)
	require.NoError(tb, withObjects.Tell("[at(?p), not ?p=p0] + open -> [not shut(?p)]"))
	withTold := showAtRandom(tb, objectMemory(tb, lamp(1).Declared...), lamp(1), 5)
	require.NoError(tb, withTold.Tell("[not Lit] + press -> [Lit]"))
	return append(files, []byte(bytesOf(tb, withObjects)), []byte(bytesOf(tb, withTold)))
}

// wantRefusedOrSound puts whatever is accepted to every use.
func wantRefusedOrSound(t *testing.T, version uint32, body []byte) (accepted bool) {
	memory, err := snnagent.UnmarshalMemory(framed(version, body))
	if err != nil {
		return false
	}
	labels, activities := append(memory.Vocabulary(), "new"), memory.Config().Activities
	ground := strings.NewReplacer("?is_place", "p0", "?is_thing", "p0", "?", "p0")
	for i := range labels {
		labels[i] = ground.Replace(labels[i])
	}
	memory.Diff()
	for i := range 30 {
		e := snnagent.Experience{Before: labels[i%len(labels):][:1], Activity: ground.Replace(activities[i%len(activities)].Name), After: labels[3*i%len(labels):][:1]}
		must(memory.Explain(e.Before, e.Activity))(t)
		must(memory.PredictAll(e.Before, nil))(t)
		must(memory.Imagine(snnagent.Query{Reading: e.Before, Limit: 8}, nil))(t)
		learn(t, memory, e)
	}
	must(snnagent.UnmarshalMemory([]byte(bytesOf(t, memory))))(t)
	return true
}

func TestNoNumberInAnEvidenceMemoryIsTrusted(t *testing.T) {
	t.Parallel()
	accepted, tried := 0, 0
	for _, file := range smallEvidenceFiles(t) {
		version, body := binary.LittleEndian.Uint32(file[versionAt:]), file[bodyAt:len(file)-sha256.Size]
		seen := map[string]bool{}
		// The first number after each key stands for the others.
		for _, at := range regexp.MustCompile(`"(\w+)":\[*(-?[\d.e-]+)`).FindAllSubmatchIndex(body, -1) {
			key := string(body[at[2]:at[3]])
			if seen[key] || at[0] < bytes.Index(body, []byte(`"network"`)) {
				continue
			}
			seen[key] = true
			for _, number := range []string{"-2", "0", "255", "4000000000"} {
				tried++
				if wantRefusedOrSound(t, version, slices.Concat(body[:at[4]], []byte(number), body[at[5]:])) {
					accepted++
				}
			}
		}
	}
	if accepted == 0 || accepted == tried {
		t.Errorf("%d of %d were accepted", accepted, tried)
	}
}

func FuzzEvidenceMemory(f *testing.F) {
	for _, file := range smallEvidenceFiles(f) {
		f.Add(binary.LittleEndian.Uint32(file[versionAt:]), file[bodyAt:len(file)-sha256.Size])
	}
	f.Fuzz(func(t *testing.T, version uint32, body []byte) { wantRefusedOrSound(t, version, body) })
}
