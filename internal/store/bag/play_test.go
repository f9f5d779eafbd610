package bag

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// stage notes what is published, and when.
type stage struct {
	transport.Port
	began time.Time
	heard []string
}

type stagePublisher struct {
	stage *stage
	topic string
}

func (s *stage) Advertise(topic, _ string, qos transport.QoS) (transport.Publisher, error) {
	if topic == "/odd" {
		return nil, errors.New("no type support")
	}
	s.heard = append(s.heard, fmt.Sprint(topic, " latched ", qos.TransientLocal))
	return stagePublisher{stage: s, topic: topic}, nil
}

// Matched has a subscriber arrive after three seconds.
func (p stagePublisher) Matched() int { return min(int(time.Since(p.stage.began)/(3*time.Second)), 1) }

func (p stagePublisher) Publish(m transport.Message) error {
	p.stage.heard = append(p.stage.heard, fmt.Sprintf("%v %s %s", time.Since(p.stage.began), p.topic, m.(*transport.Serialized).Data))
	return nil
}

func TestPlayKeepsThePaceAndSkipsWhatItCannotPublish(t *testing.T) {
	w := create(t)
	for i := range 5 {
		must(t, w.Write(i%2, int64(100+i)*int64(time.Second), payload(i)))
	}
	must(t, w.Close())
	var warnings []error
	bag, err := Open(w.dir, func(err error) { warnings = append(warnings, err) })
	must(t, err)
	synctest.Test(t, func(t *testing.T) {
		s := &stage{began: time.Now()}
		played, err := bag.Play(t.Context(), s, Playback{Rate: 2, Wait: time.Minute})
		want := []string{"/even latched true", "4s /even message 0", "5s /even message 2", "6s /even message 4"}
		if err != nil || played != 3 || !slices.Equal(s.heard, want) {
			t.Errorf("played %d, %v: %q", played, err, s.heard)
		}
		wantError(t, errors.Join(warnings...), "/odd is left out: no type support")

		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if played, err := bag.Play(ctx, s, Playback{Rate: 1}); played != 1 || !errors.Is(err, ctx.Err()) {
			t.Errorf("an interrupted play gave %d, %v", played, err)
		}
	})
}
