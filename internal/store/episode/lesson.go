package episode

import (
	"context"
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Source makes steps of a bag's messages.
type Source interface {
	// Reads tells whether a topic is of use.
	Reads(topic, messageType string) bool
	// Take is given the messages of those topics, in the order of their times. By
	// the end of Finish it has told the lesson of each, as used or as left out.
	Take(*Lesson, bag.Message)
	Finish(*Lesson)
}

// Lesson teaches the steps of a bag to a memory, and keeps the report.
type Lesson struct {
	memory   *snnagent.Memory
	learning bool
	report   Report
	accounts map[topicKey]*Account
	// unbroken says that the next step follows on the last one that was learned.
	unbroken bool
	err      error
}

type topicKey struct{ name, messageType string }

// Recording is a bag with what it is known to hold.
type Recording struct {
	*bag.Bag
	Contents bag.Info
}

// Teach has a memory predict each step, and then learn it if learning is on.
// After an error the memory has learned a part of them.
func (r Recording) Teach(ctx context.Context, source Source, memory *snnagent.Memory, learning bool) (*Report, error) {
	l := &Lesson{memory: memory, learning: learning, accounts: map[topicKey]*Account{}}
	for _, topic := range r.Contents.Topics {
		l.openAccount(topic, source.Reads(topic.Name, topic.Type))
	}
	wanted := func(topic *bag.Topic) bool { return source.Reads(topic.Name, topic.Type) }
	err := r.ReadTopics(ctx, wanted, func(message bag.Message) error {
		source.Take(l, message)
		return l.err
	})
	if err != nil {
		return nil, err
	}
	source.Finish(l)
	if l.err != nil {
		return nil, l.err
	}
	if l.report.Overall.Steps == 0 {
		return nil, fmt.Errorf("the bag holds no whole step\n%s", strings.TrimSpace(l.report.accounts()))
	}
	return &l.report, nil
}

func (l *Lesson) openAccount(topic bag.TopicInfo, read bool) {
	account := &Account{Topic: topic.Name, Type: topic.Type, Messages: topic.Messages}
	l.accounts[topicKey{topic.Name, topic.Type}] = account
	l.report.Messages = append(l.report.Messages, account)
	switch {
	case topic.Messages == 0:
	case read:
		l.report.Topics = append(l.report.Topics, topic.Name)
	default:
		account.LeftOut = Counts{"not read": topic.Messages}
	}
}

func (l *Lesson) account(topic *bag.Topic) *Account {
	key := topicKey{topic.Name, topic.Type}
	if l.accounts[key] == nil { // the bag has grown since it was counted
		l.openAccount(bag.TopicInfo{Name: topic.Name, Type: topic.Type}, true)
	}
	return l.accounts[key]
}

// Use counts a message as used.
func (l *Lesson) Use(topic *bag.Topic) { l.account(topic).Used++ }

// LeaveOut counts a message as left out.
func (l *Lesson) LeaveOut(topic *bag.Topic, reason string) {
	l.account(topic).LeftOut.Add(reason, maxReasons)
}

// Malformed counts a message that could not be decoded.
func (l *Lesson) Malformed(topic *bag.Topic) {
	l.report.Malformed++
	l.LeaveOut(topic, "malformed")
}

// SkipMove counts a move that gives no step. The reason goes on from "3 moves".
func (l *Lesson) SkipMove(reason string) { l.report.Skipped.Add(reason, maxReasons) }

// Silent notes a source that gave no reading.
func (l *Lesson) Silent(source, cause string) {
	if l.report.Silent == nil {
		l.report.Silent = map[string]string{}
	}
	l.report.Silent[source] = cause
}

// Perceived adds the account of a robot's frames and sources.
func (l *Lesson) Perceived(account fmt.Stringer) { l.report.Perception = account }

// Hurried counts an observation that a source gave fewer readings than it would have live.
func (l *Lesson) Hurried(source string) { l.report.Hurried.Add(source, maxReasons) }

// Observed counts the features of an observation.
func (l *Lesson) Observed(features []string) {
	for _, feature := range features {
		l.report.Features.Add(feature, maxFeatures)
	}
}

// BeginRun counts a new series of steps.
func (l *Lesson) BeginRun() {
	l.report.Runs++
	l.unbroken = false
}

// Step is a move with what was observed around it.
type Step struct {
	snnagent.Experience
	// Name is for an error: "step 3 of run 7".
	Name fmt.Stringer
	// ScoreOnly is for a step that was made with learning switched off.
	ScoreOnly bool
}

// Teach scores a step and learns it. One that the memory refuses ends the lesson.
func (l *Lesson) Teach(s Step) {
	if l.err != nil {
		return
	}
	learns := l.learning && !s.ScoreOnly
	if learns && !l.unbroken {
		l.memory.BeginEpisode()
	}
	l.unbroken = learns
	prediction, err := l.memory.Predict(s.Before, s.Activity)
	if err == nil && learns {
		l.report.Learned++
		err = l.memory.Learn(s.Experience)
	}
	if err != nil {
		l.err = fmt.Errorf("%s does not suit this memory's parameters: %w", s.Name, err)
		return
	}
	l.report.Add(prediction, s.Experience)
}
