package mcap

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/pierrec/lz4/v4"
	"github.com/stretchr/testify/require"
)

// sample has three chunks of four messages. It returns where each chunk's
// indexes end.
func sample(t testing.TB) (file []byte, written []Message, ends []int) {
	var out bytes.Buffer
	w := NewWriter(&out, "ros2", "test")
	schema := Schema{"std_msgs/msg/String", "ros2msg", "string data"}
	channels := []*Channel{
		{Topic: "/a", Encoding: "cdr", Schema: schema, Metadata: map[string]string{"key": "value", "other": ""}},
		{Topic: "/b", Encoding: "cdr", Schema: schema, Metadata: map[string]string{}},
		{Topic: "/schemaless", Encoding: "json", Metadata: map[string]string{}},
	}
	for _, channel := range channels {
		var err error
		channel.ID, err = w.AddChannel(*channel)
		require.NoError(t, err)
	}
	w.AddMetadata("note", map[string]string{"a": "b"})
	for i := range 12 {
		message := Message{channels[i%3], uint64(100 + i), fmt.Appendf(nil, "message %d", i)}
		require.NoError(t, w.Write(message.Channel.ID, message.LogTime, message.Data))
		written = append(written, message)
		if i%4 == 3 {
			require.NoError(t, w.Flush())
			ends = append(ends, out.Len())
		}
	}
	require.NoError(t, w.Close())
	return out.Bytes(), written, ends
}

func readAll(file []byte) (messages []Message, end error) {
	r := NewReader(bytes.NewReader(file))
	for {
		message, err := r.Next()
		if err != nil {
			return messages, err
		}
		message.Data = bytes.Clone(message.Data)
		messages = append(messages, message)
	}
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	file, written, _ := sample(t)
	read, end := readAll(file)
	if diff := cmp.Diff(written, read); diff != "" || !errors.Is(end, io.EOF) {
		t.Errorf("ended with %v; messages (-written +read):\n%s", end, diff)
	}
	summary, ok := ReadSummary(bytes.NewReader(file), int64(len(file)))
	want := Summary{
		Channels:   []*Channel{written[0].Channel, written[1].Channel, written[2].Channel},
		Statistics: Statistics{Messages: 12, Start: 100, End: 111, ByChannel: map[uint16]uint64{1: 4, 2: 4, 3: 4}},
	}
	for start := uint64(100); start < 112; start += 4 {
		want.Chunks = append(want.Chunks, Chunk{Start: start, End: start + 3, Channels: []uint16{1, 2, 3}})
	}
	if diff := cmp.Diff(want, summary, cmpopts.IgnoreUnexported(Summary{}), cmpopts.IgnoreFields(Chunk{}, "Offset")); diff != "" || !ok {
		t.Errorf("summary, %v (-want +got):\n%s", ok, diff)
	}
}

func TestIndexesLeadToTheMessages(t *testing.T) {
	file, written, _ := sample(t)
	footer, _ := readFooter(bytes.NewReader(file), int64(len(file)))
	bodyAt := func(data []byte, offset uint64, want opcode) *parser {
		op, body := (&parser{rest: data[offset:]}).record()
		if op != want {
			t.Fatalf("a record of kind %d is at %d, want %d", op, offset, want)
		}
		return &parser{rest: body}
	}
	found := 0
	for summary := (parser{rest: file[footer.summaryStart:footer.start]}); summary.more(); {
		op, body := summary.record()
		if op != opChunkIndex {
			continue
		}
		index := parser{rest: body[16:]}
		chunk := bodyAt(file, index.uint64(), opChunk)
		chunk.take(8 + 8 + 8 + 4)
		unpacked, err := new(unpacker).open(chunk.text(), bytes.NewReader(chunk.take(chunk.uint64())))
		require.NoError(t, err)
		records, err := io.ReadAll(unpacked)
		require.NoError(t, err)
		index.uint64()
		index.list(func(entry *parser) {
			id, messageIndex := entry.uint16(), bodyAt(file, entry.uint64(), opMessageIndex)
			messageIndex.uint16()
			messageIndex.list(func(entry *parser) {
				want, message := written[entry.uint64()-100], bodyAt(records, entry.uint64(), opMessage)
				if id == want.Channel.ID && bytes.HasSuffix(message.rest, want.Data) {
					found++
				}
			})
		})
	}
	if found != len(written) {
		t.Errorf("the indexes lead to %d of %d messages", found, len(written))
	}
}

func TestEveryCutKeepsTheWholeChunks(t *testing.T) {
	file, written, ends := sample(t)
	for size := range len(file) - len(Magic) {
		read, end := readAll(file[:size])
		whole, _ := slices.BinarySearch(ends, size+1)
		if len(read) < 4*whole || len(read)%4 != 0 || !errors.Is(end, io.ErrUnexpectedEOF) {
			t.Fatalf("cut at %d: %d messages and %v, want %d whole chunks", size, len(read), end, whole)
		}
		if len(read) > 0 && !cmp.Equal(read, written[:len(read)]) {
			t.Fatalf("cut at %d: the messages differ", size)
		}
	}
}

func TestDamageNeverChangesAMessage(t *testing.T) {
	file, written, _ := sample(t)
	for i := range file {
		damaged := slices.Clone(file)
		damaged[i] ^= 0x10
		read, _ := readAll(damaged)
		for _, message := range read {
			if !slices.ContainsFunc(written, func(m Message) bool { return m.LogTime == message.LogTime && bytes.Equal(m.Data, message.Data) }) {
				t.Fatalf("with byte %d damaged, read %q at %d", i, message.Data, message.LogTime)
			}
		}
	}
}

// handMade is a file with one channel, then the given records.
func handMade(records func(b *builder)) []byte {
	b := builder(Magic)
	b.record(opChannel, func() { b.uint16(1); b.uint16(0); b.text("/a"); b.text("cdr"); b.textMap(nil) })
	records(&b)
	b.record(opFooter, func() { b.raw(make([]byte, 20)) })
	return append(b, Magic...)
}

func messageRecord(channel uint16) builder {
	var b builder
	b.record(opMessage, func() { b.uint16(channel); b.raw(make([]byte, 20)); b.raw([]byte("hello")) })
	return b
}

func withChunk(compression string, size uint64, records []byte) []byte {
	return handMade(func(b *builder) {
		b.record(opChunk, func() {
			b.raw(make([]byte, 16))
			b.uint64(size)
			b.uint32(0)
			b.text(compression)
			b.uint64(uint64(len(records)))
			b.raw(records)
		})
	})
}

func otherLayouts(t testing.TB) map[string][]byte {
	message := messageRecord(1)
	var compressed bytes.Buffer
	compressor := lz4.NewWriter(&compressed)
	_, err := compressor.Write(message)
	require.NoError(t, errors.Join(err, compressor.Close()))
	return map[string][]byte{
		"no chunks":      handMade(func(b *builder) { b.raw(message) }),
		"unknown record": handMade(func(b *builder) { b.record(0x80, func() { b.text("private") }); b.raw(message) }),
		"plain chunk":    withChunk("", message.size(), message),
		"lz4":            withChunk("lz4", message.size(), compressed.Bytes()),
	}
}

func TestOtherWritersLayouts(t *testing.T) {
	for name, file := range otherLayouts(t) {
		if read, end := readAll(file); len(read) != 1 || string(read[0].Data) != "hello" || !errors.Is(end, io.EOF) {
			t.Errorf("%s: read %v, then %v", name, read, end)
		}
	}
}

func TestFaultsAreNamedAndFalseSizesCostNoMemory(t *testing.T) {
	for cause, file := range map[string][]byte{
		"not an MCAP":               []byte("plain text"),
		"channel 7":                 handMade(func(b *builder) { b.raw(messageRecord(7)) }),
		"shorter than":              handMade(func(b *builder) { b.record(opMessage, func() { b.uint16(1) }) }),
		"no record":                 handMade(func(b *builder) { b.raw(make([]byte, 30)) }),
		"over the limit":            handMade(func(b *builder) { b.raw([]byte{byte(opSchema)}); b.uint64(1 << 40) }),
		"1099511627754 bytes on /a": handMade(func(b *builder) { b.raw([]byte{byte(opMessage)}); b.uint64(1 << 40); b.uint16(1) }),
		"unexpected EOF":            handMade(func(b *builder) { b.raw([]byte{byte(opMessage)}); b.uint64(1 << 29); b.uint16(1) }),
		"cannot be unpacked":        withChunk("zstd", 1<<29, nil),
		`"bz2"`:                     withChunk("bz2", 1, nil),
		"inside a chunk":            withChunk("", 9, []byte{byte(opChunk), 0, 0, 0, 0, 0, 0, 0, 0}),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readAll(file)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !strings.Contains(err.Error(), cause) || allocated > 1<<20 {
			t.Errorf("got %q after allocating %d bytes, want %q", err, allocated, cause)
		}
	}
}

// countedFile notes how much of it is read.
type countedFile struct {
	data []byte
	read int
}

func (f *countedFile) ReadAt(p []byte, offset int64) (int, error) {
	size, err := bytes.NewReader(f.data).ReadAt(p, offset)
	f.read += size
	return size, err
}

func TestUnwantedImagesAreNotRead(t *testing.T) {
	image := make([]byte, 2*chunkSize)
	_, _ = rand.Read(image) // it never fails
	var indexed bytes.Buffer
	w := NewWriter(&indexed, "", "")
	for _, topic := range []string{"/a", "/image"} {
		_, err := w.AddChannel(Channel{Topic: topic})
		require.NoError(t, err)
	}
	var records builder
	records.record(opChannel, func() {
		records.uint16(2)
		records.uint16(0)
		records.text("/image")
		records.text("")
		records.textMap(nil)
	})
	for range 3 {
		require.NoError(t, errors.Join(w.Write(2, 0, image), w.Write(1, 0, []byte("hello")), w.Flush()))
		records.record(opMessage, func() { records.uint16(2); records.raw(image) })
		records.raw(messageRecord(1))
	}
	require.NoError(t, w.Close())
	for layout, data := range map[string][]byte{"chunks of their own": indexed.Bytes(), "one plain chunk": withChunk("", 0, records)} {
		file := &countedFile{data: data}
		summary, _ := ReadSummary(file, int64(len(data)))
		r := NewReader(io.NewSectionReader(file, 0, int64(len(data))))
		r.Select(func(c *Channel) bool { return c.Topic == "/a" }, summary)
		var got []string
		message, err := r.Next()
		for ; err == nil; message, err = r.Next() {
			got = append(got, fmt.Sprintf("%.9s", message.Data))
		}
		if !slices.Equal(got, []string{"hello", "hello", "hello"}) || !errors.Is(err, io.EOF) || file.read > len(data)/10 {
			t.Errorf("%s: got %q and %v, by reading %d bytes of %d", layout, got, err, file.read, len(data))
		}
	}
}

type fullDisk struct{ writes int }

var errFull = errors.New("full")

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errFull
}

func TestNothingIsWrittenAfterAFailure(t *testing.T) {
	var disk fullDisk
	w := NewWriter(&disk, "", "")
	id, _ := w.AddChannel(Channel{})
	for _, err := range []error{w.Flush(), w.Write(id, 1, nil), w.Close()} {
		if !errors.Is(err, errFull) || disk.writes != 1 {
			t.Errorf("got %v after %d writes", err, disk.writes)
		}
	}
}

func FuzzReader(f *testing.F) {
	file, _, _ := sample(f)
	f.Add(file)
	for _, file := range otherLayouts(f) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		summary, _ := ReadSummary(bytes.NewReader(file), int64(len(file)))
		r := NewReader(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
		r.Select(func(c *Channel) bool { return c.ID != 2 }, summary)
		for {
			message, err := r.Next()
			if r.Offset() > int64(len(file)) {
				t.Fatalf("the offset %d is past the end", r.Offset())
			}
			if err != nil {
				return
			}
			if message.Channel == nil {
				t.Fatal("a message has no channel")
			}
		}
	})
}
