package bag

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Info describes a bag.
type Info struct {
	Files   []string `json:"files"`
	Bytes   int64    `json:"bytes"`
	Storage string   `json:"storage"`
	// Start and End are the least and the greatest time of a message.
	Start    int64       `json:"start_ns"`
	End      int64       `json:"end_ns"`
	Duration int64       `json:"duration_ns"`
	Messages uint64      `json:"messages"`
	Topics   []TopicInfo `json:"topics"`
}

// TopicInfo counts the messages of one name and type.
type TopicInfo struct {
	Name     string `json:"name"`
	Type     string `json:"type"`
	Messages uint64 `json:"messages"`
	// Topic is nil if only the metadata knows of the topic.
	Topic *Topic `json:"-"`
	// namesakes has Topic and all others of its name and type, which may differ in QoS.
	namesakes []*Topic
}

// Info counts what the files hold, whatever the metadata claims. A closed MCAP
// file is counted from its summary, and any other by reading it.
func (b *Bag) Info(ctx context.Context) (Info, error) {
	t := tally{topics: topicSet{}, counts: map[*Topic]uint64{}}
	if err := b.eachStorage(func(_ int, s storage) error { return s.count(ctx, &t) }); err != nil {
		return Info{}, err
	}
	info := Info{
		Files: b.files, Storage: t.storage, Topics: t.byNameAndType(b.metadata.Topics),
		Start: t.start, End: t.end, Duration: t.end - t.start, Messages: t.messages,
	}
	for _, file := range b.files {
		stat, err := os.Stat(file)
		if err != nil {
			return Info{}, err
		}
		info.Bytes += stat.Size()
	}
	return info, nil
}

// String is a table for people.
func (i Info) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Files:\t%d (%s, %s)\n", len(i.Files), cmp.Or(i.Storage, "empty"), humanize.IBytes(uint64(i.Bytes)))
	if i.Messages > 0 {
		fmt.Fprintf(table, "Start:\t%s\n", time.Unix(0, i.Start).UTC().Format("2006-01-02 15:04:05.000 MST"))
	}
	fmt.Fprintf(table, "Duration:\t%.3f s\nMessages:\t%d\n\nTopic\tType\tMessages\n", time.Duration(i.Duration).Seconds(), i.Messages)
	for _, topic := range i.Topics {
		fmt.Fprintf(table, "%s\t%s\t%d\n", printable.Line(topic.Name), printable.Line(topic.Type), topic.Messages)
	}
	table.Flush()
	return text.String()
}

// Select returns the named topics, or all if none is named. A leading slash makes no difference.
func (i Info) Select(names []string) ([]TopicInfo, error) {
	if len(names) == 0 {
		return i.Topics, nil
	}
	var selected []TopicInfo
	var known []string
	for _, topic := range i.Topics {
		known = append(known, FullName(topic.Name))
		if slices.ContainsFunc(names, func(name string) bool { return FullName(name) == FullName(topic.Name) }) {
			selected = append(selected, topic)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, FullName(name)) {
			return nil, fmt.Errorf("the bag has no topic %q%s", name, suggest.Hint(name, known))
		}
	}
	return selected, nil
}

// CheckCDR refuses a bag that has messages, but none that ROS 2 could have recorded.
func (i Info) CheckCDR() (err error) {
	for _, topic := range i.Topics {
		if topic.Messages == 0 {
			continue
		}
		if err = topic.Topic.CheckCDR(); err == nil {
			break
		}
	}
	return err
}

// span counts messages, and knows the least and the greatest of their times.
type span struct {
	messages   uint64
	start, end int64
}

func (s *span) add(messages uint64, start, end int64) {
	switch {
	case messages == 0:
	case s.messages == 0:
		*s = span{messages, start, end}
	default:
		*s = span{s.messages + messages, min(s.start, start), max(s.end, end)}
	}
}

type tally struct {
	span
	storage string
	topics  topicSet
	counts  map[*Topic]uint64
}

func (t *tally) add(topic *Topic, messages uint64, start, end int64) {
	t.counts[topic] += messages
	t.span.add(messages, start, end)
}

func (t *tally) addMessage(_ int64, message Message) error {
	t.add(message.Topic, 1, message.Time, message.Time)
	return nil
}

func (t *tally) byNameAndType(listed []topicCount) []TopicInfo {
	merged := map[[2]string]TopicInfo{}
	for _, entry := range listed {
		name, typeName := entry.Topic.Name, entry.Topic.fullType()
		merged[[2]string{name, typeName}] = TopicInfo{Name: name, Type: typeName}
	}
	// Sorted, so that the same one stands for its namesakes each time.
	for _, topic := range slices.SortedFunc(maps.Values(t.topics), func(a, b *Topic) int { return cmp.Compare(a.OfferedQoS, b.OfferedQoS) }) {
		key := [2]string{topic.Name, topic.Type}
		merged[key] = TopicInfo{topic.Name, topic.Type, merged[key].Messages + t.counts[topic], topic, append(merged[key].namesakes, topic)}
	}
	topics := slices.AppendSeq([]TopicInfo{}, maps.Values(merged))
	slices.SortFunc(topics, func(a, b TopicInfo) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Type, b.Type)) })
	return topics
}
