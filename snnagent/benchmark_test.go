package snnagent_test

import (
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// A step is eight predictions, the choice, the move and the learning.
func BenchmarkStep(b *testing.B) {
	for _, rule := range snnagent.Plasticities() {
		b.Run(string(rule), func(b *testing.B) {
			agent, _, _ := newAgent(b, rule, 1)
			live(b, agent, 3000)
			b.ReportAllocs()
			for b.Loop() {
				live(b, agent, 1)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "steps/s")
		})
	}
}

// Beside BenchmarkStep/paper, this shows what listening costs.
func BenchmarkStepWithSpikes(b *testing.B) {
	agent, memory, _ := newAgent(b, snnagent.Paper, 1)
	live(b, agent, 3000)
	if err := memory.OnSpikes(func([]snnagent.Spike) {}); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		live(b, agent, 1)
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "steps/s")
}

// lessons is how long the benchmarks in other worlds learn. All the surveys of a young memory count.
const lessons = 5000

// learnAndPredict times a life in which each move is predicted for all activities, and then learned.
func learnAndPredict(b *testing.B, memory *snnagent.Memory, world testworld.World) (total, slowestLearn time.Duration) {
	pupil := testworld.NewPupil(b, world, 1)
	pupil.Memory = memory
	var predictions []snnagent.Prediction
	for range lessons {
		e := pupil.Lesson()
		start := time.Now()
		predictions = must(memory.PredictAll(e.Before, predictions))(b)
		predicted := time.Now()
		learn(b, memory, e)
		total, slowestLearn = total+time.Since(start), max(slowestLearn, time.Since(predicted))
	}
	return total, slowestLearn
}

func memoryFor(b *testing.B, world testworld.World, change func(*snnagent.Config)) *snnagent.Memory {
	config := testworld.NewPupil(b, world, 1).Memory.Config()
	change(&config)
	return must(snnagent.NewMemory(config, 1))(b)
}

func BenchmarkEvidenceInOtherWorlds(b *testing.B) {
	for _, w := range benchmarkWorlds {
		b.Run(w.name, func(b *testing.B) {
			paper, _, _ := newAgent(b, snnagent.Paper, 1)
			var own, papers time.Duration
			slowest := time.Hour // the least of the lives' slowest, as other work on the machine only adds to it
			for b.Loop() {
				total, slowestLearn := learnAndPredict(b, memoryFor(b, w.World, func(*snnagent.Config) {}), w.World)
				start := time.Now()
				live(b, paper, lessons)
				own, papers, slowest = own+total, papers+time.Since(start), min(slowest, slowestLearn)
			}
			b.ReportMetric(float64(b.N*lessons)/own.Seconds(), "steps/s")
			b.ReportMetric(papers.Seconds()/own.Seconds(), "of-paper's-speed")
			b.ReportMetric(1000*slowest.Seconds(), "slowest-Learn-ms")
		})
	}
}

func BenchmarkEvidenceTenTimesAsLarge(b *testing.B) {
	type size struct {
		blinking, features, neurons int
	}
	for name, sizes := range map[string][2]size{
		"labels":  {{10, 256, 1}, {380, 2560, 1}}, // with the room's 31, 41 and 411
		"neurons": {{10, 256, 1}, {10, 256, 10}},
	} {
		b.Run(name, func(b *testing.B) {
			var totals [2]time.Duration
			for b.Loop() {
				for i, s := range sizes {
					world := slipRoom.With(testworld.Sensors{Missed: 0.05, Blinking: s.blinking})
					total, _ := learnAndPredict(b, memoryFor(b, world, func(c *snnagent.Config) {
						c.FeatureNeurons, c.ObjectNeurons, c.ActionNeurons = s.features, s.neurons*c.ObjectNeurons, s.neurons*c.ActionNeurons
					}), world)
					totals[i] += total
				}
			}
			b.ReportMetric(totals[1].Seconds()/totals[0].Seconds(), "times-the-time")
		})
	}
}
