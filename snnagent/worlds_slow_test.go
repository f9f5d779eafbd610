//go:build slow

package snnagent_test

import (
	"math"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

func TestEvidenceMeetsTheBenchmark(t *testing.T) {
	for _, w := range benchmarkWorlds {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			got := examined.score(t, w.World)
			t.Log(got)
			if !got.meet(w.bound) {
				t.Errorf("want at least %v", w.bound)
			}
		})
	}
}

func TestEvidenceKeepsRevisesAndLearnsByItself(t *testing.T) {
	for _, l := range lives {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			got := examined.mean(t, l.world, l.measure)
			t.Logf("%.1f%%", got)
			if got < l.bound {
				t.Errorf("want at least %v%%", l.bound)
			}
		})
	}
}

func TestMarkingFailuresCostsNothing(t *testing.T) {
	marking := examined
	marking.markFailures = true
	for _, w := range benchmarkWorlds[:4] {
		t.Run(w.name, func(t *testing.T) {
			t.Parallel()
			if got := marking.score(t, w.World); !got.meet(w.bound) {
				t.Errorf("got %v, want at least %v", got, w.bound)
			}
		})
	}
}

func TestChancesCanBeBetOn(t *testing.T) {
	for name, world := range map[string]testworld.World{"lake": frozenLake, "all faults": allFaults} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var tenths [10]struct{ given, true, count float64 }
			examined.each(t, world, func(p *testworld.Pupil, _ float64) {
				for _, stage := range stages {
					p.Teach(stage - int(p.Memory.Steps()))
					for _, a := range p.Ask() {
						tenth := &tenths[int(10*a.Given)]
						tenth.given, tenth.true, tenth.count = tenth.given+a.Given, tenth.true+a.True, tenth.count+1
					}
				}
			})
			off, all := 0.0, 0.0
			for _, tenth := range tenths {
				off, all = off+math.Abs(tenth.given-tenth.true), all+tenth.count
				t.Logf("%5.0f answers: given %.2f, true %.2f", tenth.count, tenth.given/tenth.count, tenth.true/tenth.count)
			}
			if off/all > 0.05 {
				t.Errorf("the chances are off by %.3f on average", off/all)
			}
		})
	}
}

func TestAYoungMemoryIsNotTooSure(t *testing.T) {
	for name, world := range map[string]testworld.World{"lake": frozenLake, "all faults": allFaults, "slipping": slipRoom, "blocks": testworld.Blocks()} {
		var fifths [5]struct{ given, true, count float64 }
		cohort{first: examined.first, count: 100}.each(t, world, func(p *testworld.Pupil, weight float64) {
			p.Teach(200)
			for _, a := range p.Ask() {
				band := &fifths[int(5*a.Given)]
				band.given, band.true, band.count = band.given+weight*a.Given, band.true+weight*a.True, band.count+weight
			}
		})
		for _, band := range fifths {
			if band.count >= 40 && math.Abs(band.given-band.true) > 0.07*band.count { // as many as 200 in five lives
				t.Errorf("%s: of %.0f answers in a thousand, given %.2f, true %.2f", name, band.count, band.given/band.count, band.true/band.count)
			}
		}
	}
}

// Faulty readings are the first to leave a full store, and the sensors must not seem sound for that.
func TestFaultsInAWorldTooLargeForConceptsStayOutOfItsLaws(t *testing.T) {
	examined.each(t, testworld.Taxi().With(testworld.Sensors{Missed: 0.02}), func(p *testworld.Pupil, _ float64) {
		for range 5 {
			p.Teach(3000)
			if laws := len(p.Memory.Laws()); laws > 30 {
				t.Fatalf("after %d steps it has %d laws, where 24 will do", p.Memory.Steps(), laws)
			}
		}
	})
}

// Here the search for derived features takes more work than one step may do.
func TestDerivationsSurviveASearchThatIsCutShort(t *testing.T) {
	examined.each(t, testworld.LavaGap(), func(p *testworld.Pupil, _ float64) {
		p.Teach(1000)
		for range 40 {
			p.Teach(100)
			if !slices.ContainsFunc(p.Memory.Laws(), func(law snnagent.Law) bool { return law.Derived }) {
				t.Fatalf("nothing is derived after %d steps", p.Memory.Steps())
			}
		}
	})
}
