package experiment

import (
	"errors"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// test questions the frozen agent. It changes neither the memory nor the world.
func (t *trial) test() error {
	return errors.Join(t.testPredictions(1), t.testPredictions(2), t.testChoices(2), t.testSoundRule())
}

func boxesIn(world *gridworld.World, room int) []gridworld.Box {
	return slices.DeleteFunc(world.Boxes(), func(b gridworld.Box) bool { return world.Room(b) != rooms[room-1] })
}

func (t *trial) testPredictions(room int) error {
	e := newExam(groups[:], groupOf)
	if err := t.question(t.world, boxesIn(t.world, room), e.add); err != nil {
		return err
	}
	t.recordExam(room, e)
	return nil
}

func groupOf(feature string) string {
	switch {
	case strings.HasPrefix(feature, "#"):
		return "BoxName"
	case strings.HasSuffix(feature, "Wall"):
		return "Wall"
	}
	return feature
}

// testChoices lets the agent exploit once from each kind of box: boxes with
// the same features are one kind.
func (t *trial) testChoices(room int) error {
	policy := snnagent.DefaultPolicy()
	policy.ExplorationShare = 0
	seeds := random.New(t.seed, random.Evaluation, t.world.Steps())
	decider, err := snnagent.NewDecider(policy, seeds.Uint64())
	if err != nil {
		return err
	}
	var ended outcomes
	kinds := map[string]bool{}
	for i, box := range boxesIn(t.world, room) {
		features := t.world.Features(box)
		kind := label.Key(features)
		if kinds[kind] {
			continue
		}
		kinds[kind] = true
		choice, err := decider.Choose(uint64(i), features, t.subject())
		if err != nil {
			return err
		}
		arrival, failed, err := t.world.Outcome(box, choice.Prediction.Activity)
		if err != nil {
			return err
		}
		ended.add(t.world, arrival, failed)
	}
	t.recordOutcomes(room, ended)
	return nil
}

func (t *trial) testSoundRule() error {
	if t.experiment != 3 {
		return nil
	}
	for _, rule := range [][2]string{{"N", "NorthWall"}, {"S", "SouthWall"}} {
		p, err := t.predict([]string{"Sound"}, rule[0])
		if err != nil {
			return err
		}
		t.record(0, SoundRule, rule[1], percentIf(slices.Contains(p.Features, rule[1])))
	}
	return nil
}
