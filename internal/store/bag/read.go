package bag

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"

	"github.com/snn-agent/snn-ros/internal/store/mcap"
)

// Read calls visit with each message in the order of their times, and of storage
// where times are equal. It stops at the first error. A message's data is valid only
// during the call. Equal topics are the same pointer.
func (b *Bag) Read(ctx context.Context, visit func(Message) error) error {
	return b.ReadTopics(ctx, everyTopic, visit)
}

func everyTopic(*Topic) bool { return true }

// ReadTopics is [Bag.Read] for some topics. The messages of the others take no
// memory, and are not even read where the file's layout allows that.
func (b *Bag) ReadTopics(ctx context.Context, wanted func(*Topic) bool, visit func(Message) error) error {
	late, err := b.findLate(ctx)
	if err != nil {
		return err
	}
	sorter := newSorter(late, b.maxWaiting, b.checkingOrder(decompressing(func(m Message) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(m)
	})))
	defer sorter.overflow.close()
	topics := topicSet{}
	var visitErr error
	readErr := b.eachStorage(func(file int, s storage) error {
		return s.read(ctx, topics, wanted, func(place int64, m Message) error {
			visitErr = sorter.add(position{file, place}, m)
			return visitErr
		})
	})
	if visitErr != nil {
		return visitErr
	}
	// What lies before the damage in a file is still passed on.
	return cmp.Or(sorter.release(math.MaxInt64), readErr)
}

// findLate ignores damage, which the reading reports when it comes to it.
func (b *Bag) findLate(ctx context.Context) ([]lateGroup, error) {
	var times survey
	_ = b.eachStorage(func(file int, s storage) error {
		return s.times(ctx, func(place, start, end int64) { times.note(position{file, place}, start, end) })
	})
	return times.late, ctx.Err()
}

// checkingOrder warns once if the survey was misled, as by a false index.
func (b *Bag) checkingOrder(visit func(Message) error) func(Message) error {
	latest, warned := int64(math.MinInt64), false
	return func(m Message) error {
		if m.Time < latest && !warned {
			warned = true
			b.warn(errors.New("the bag's index does not match its messages, so some come out of the order of their times"))
		}
		latest = m.Time
		return visit(m)
	}
}

// decompressing undoes rosbag2's compression of single messages. No CDR begins
// as zstd does, so that needs no metadata, which a crash leaves unwritten.
func decompressing(visit func(Message) error) func(Message) error {
	decoder, err := mcap.NewZstdReader(nil)
	if err != nil {
		return func(Message) error { return err }
	}
	return func(message Message) (err error) {
		if bytes.HasPrefix(message.Data, []byte(zstdMagic)) {
			message.Data, err = decompress(decoder, message.Data)
		}
		if err != nil {
			return fmt.Errorf("a message on %s cannot be decompressed: %w", message.Topic.Name, err)
		}
		return visit(message)
	}
}

func decompress(decoder *zstd.Decoder, compressed []byte) ([]byte, error) {
	if err := decoder.Reset(bytes.NewReader(compressed)); err != nil {
		return nil, err
	}
	var frame zstd.Header
	if frame.Decode(compressed) == nil && frame.HasFCS {
		if frame.FrameContentSize > mcap.MaxRecordSize {
			return nil, fmt.Errorf("its %d bytes are over the limit of %d MiB", frame.FrameContentSize, mcap.MaxRecordSize>>20)
		}
		return mcap.ReadClaimed(decoder, int(frame.FrameContentSize))
	}
	data, err := io.ReadAll(io.LimitReader(decoder, mcap.MaxRecordSize+1))
	if len(data) > mcap.MaxRecordSize {
		return nil, fmt.Errorf("it is over the limit of %d MiB", mcap.MaxRecordSize>>20)
	}
	return data, err
}
