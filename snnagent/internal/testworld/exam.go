package testworld

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Pupil is an agent with the evidence rule, which is taught and examined in a world.
type Pupil struct {
	World
	Memory *snnagent.Memory
	// Allow, if it is set, chooses the random moves that may be made.
	Allow func(from, to State) bool
	// MarkFailures has a move that changes nothing reported as failed.
	MarkFailures bool

	tb      testing.TB
	lessons *rand.Rand
	exams   *rand.Rand

	state, movesLeft int
	reading          []string
}

const episodeMoves = 50

// NewPupil knows nothing of the world but its activities.
func NewPupil(tb testing.TB, world World, seed uint64) *Pupil {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	for _, name := range world.Activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	p := &Pupil{tb: tb, World: world, lessons: rand.New(rand.NewPCG(seed, 1)), exams: rand.New(rand.NewPCG(seed, 2))}
	var err error
	p.Memory, err = snnagent.NewMemory(config, seed)
	p.check(err)
	return p
}

func (p *Pupil) check(err error) {
	if err != nil {
		p.tb.Helper()
		p.tb.Fatal(err)
	}
}

// MoveTo changes the world, and ends the episode.
func (p *Pupil) MoveTo(world World) { p.World, p.movesLeft = world, 0 }

// Lesson returns the next random move.
func (p *Pupil) Lesson() snnagent.Experience {
	for {
		if p.movesLeft == 0 || p.States[p.state].Moves == nil {
			p.Memory.BeginEpisode()
			p.state, p.movesLeft = p.anyState(p.lessons), episodeMoves
			p.reading = p.Read(p.state, p.lessons)
		}
		p.movesLeft--
		activity := p.anyActivity(p.state, p.lessons)
		to := p.Step(p.state, activity, p.lessons)
		if p.Allow == nil || p.Allow(p.States[p.state], p.States[to]) {
			e := snnagent.Experience{Before: p.reading, Activity: p.Activities[activity], After: p.Read(to, p.lessons)}
			e.Failed = p.MarkFailures && to == p.state
			p.state, p.reading = to, e.After
			return e
		}
	}
}

// Teach makes random moves.
func (p *Pupil) Teach(moves int) {
	for range moves {
		p.check(p.Memory.Learn(p.Lesson()))
	}
}

// Answer is a prediction for a random state and move.
type Answer struct {
	// Exact means that it is a likeliest outcome.
	Exact bool
	// Given is the chance that the agent gave it, and True the chance that it has.
	Given, True float64
}

// Ask puts a thousand questions.
func (p *Pupil) Ask() (answers []Answer) {
	for range 1000 {
		state := p.anyState(p.exams)
		activity := p.anyActivity(state, p.exams)
		prediction, err := p.Memory.Predict(p.Read(state, p.exams), p.Activities[activity])
		p.check(err)
		chances, most := map[string]float64{}, 0.0
		for _, o := range p.States[state].Moves[activity] {
			key := label.Key(p.States[o.State].Labels)
			chances[key] += o.Chance
			most = max(most, chances[key])
		}
		if prediction.Fails {
			prediction.Features = p.States[state].Labels
		}
		chance := chances[label.Key(meaningful(prediction.Features))]
		answers = append(answers, Answer{chance > most-1e-9, prediction.Chance, chance})
	}
	return answers
}

// Exact is the percentage of exact answers.
func (p *Pupil) Exact() float64 {
	return float64(len(slices.DeleteFunc(p.Ask(), func(a Answer) bool { return !a.Exact }))) / 10
}

func (p *Pupil) decider() *snnagent.Decider {
	decider, err := snnagent.NewDecider(snnagent.Policy{Avoid: p.Avoid, ExplorationShare: 1, Curiosity: true}, p.exams.Uint64())
	p.check(err)
	return decider
}

// Goals makes some walks without learning. It returns the percentage that arrive, and
// their length over that of the walks of an agent that knows the true laws and states.
func (p *Pupil) Goals(walks int) (reached, length float64) {
	decider, moves, fewest, truths := p.decider(), 0, 0.0, map[string][]truth{}
	for range walks {
		start := p.Starts[p.exams.IntN(len(p.Starts))]
		goal := p.Goal(start, p.exams)
		if made, arrived := p.walk(decider, start, goal, p.MoveLimit, false); arrived {
			key := label.Key(goal)
			if truths[key] == nil {
				truths[key] = p.solve(goal)
			}
			reached, moves, fewest = reached+1, moves+made, fewest+truths[key][start].moves
		}
	}
	return 100 * reached / float64(walks), float64(moves) / max(fewest, 1)
}

// Practise has the agent learn from its own moves towards goals.
func (p *Pupil) Practise(moves int) {
	for decider := p.decider(); moves > 0; {
		start := p.Starts[p.exams.IntN(len(p.Starts))]
		made, _ := p.walk(decider, start, p.Goal(start, p.exams), min(moves, episodeMoves), true)
		moves -= made
	}
}

func (p *Pupil) walk(decider *snnagent.Decider, state int, goal []string, limit int, learn bool) (moves int, arrived bool) {
	decider.BeginEpisode()
	p.Memory.BeginEpisode()
	p.check(decider.SetGoal(goal...))
	reading := p.Read(state, p.exams)
	for ; moves < limit && p.States[state].Moves != nil && !label.HasAll(p.States[state].Labels, goal); moves++ {
		if decider.Plan().Status == snnagent.PlanReached { // wrongly
			p.check(decider.SetGoal(goal...))
		}
		choice, err := decider.Choose(uint64(moves+1), reading, p.Memory)
		p.check(err)
		e := snnagent.Experience{Before: reading, Activity: choice.Prediction.Activity}
		to := p.Step(state, slices.Index(p.Activities, e.Activity), p.exams)
		state, reading, e.Failed = to, p.Read(to, p.exams), p.MarkFailures && to == state
		if learn {
			e.After = reading
			p.check(p.Memory.Learn(e))
		}
	}
	return moves, label.HasAll(p.States[state].Labels, goal)
}

// truth is what an agent that knows all can expect from a state.
type truth struct {
	value float64
	// moves is the mean length of its walks that arrive, and chance their share.
	moves, chance float64
}

func (w *World) solve(goal []string) []truth {
	const discount = 0.99
	truths := make([]truth, len(w.States))
	for moving := true; moving; {
		moving = false
		for i, s := range w.States {
			var best truth
			for _, outcomes := range s.Moves {
				var t truth
				for _, o := range outcomes {
					next := truths[o.State]
					t = truth{
						t.value + float64(discount*o.Chance*next.value), t.moves + float64(o.Chance*next.chance*(next.moves+1)), t.chance + float64(o.Chance*next.chance),
					}
				}
				if t.value > best.value {
					best = truth{t.value, t.moves / t.chance, t.chance}
				}
			}
			if label.HasAll(s.Labels, goal) {
				best = truth{value: 1, chance: 1}
			}
			moving, truths[i] = moving || best.value-truths[i].value > 1e-7, best
		}
	}
	return truths
}
