// Package bag reads and writes rosbag2 recordings.
package bag

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Topic is a stream of messages of one type.
type Topic struct {
	Name string
	Type string // in full, such as "std_msgs/msg/String"
	// Encoding is that of the messages: "cdr" in every usual bag.
	Encoding string
	// SchemaEncoding is "ros2msg", "ros2idl", or empty if the bag has no schema.
	SchemaEncoding string
	Schema         string
	// OfferedQoS is rosbag2's YAML: a profile for each publisher.
	OfferedQoS string
}

// FullName gives a topic's name one leading slash. ROS 1 often recorded none, and a script that adds one may make two.
func FullName(topic string) string {
	bare := strings.TrimLeft(topic, "/")
	if len(bare) == len(topic)-1 {
		return topic
	}
	return "/" + bare
}

// Message is one recorded message.
type Message struct {
	Topic *Topic
	// Time is when it was recorded, in nanoseconds since 1970.
	Time int64
	Data []byte
}

// Bag is a recording that is ready to be read. It keeps no file open.
type Bag struct {
	files []string
	// metadata is zero if the bag has none. It is trusted only for what the
	// files cannot say themselves.
	metadata metadata
	warn     func(error)
	// cut holds the files that warn has heard of.
	cut        map[string]bool
	maxWaiting int
}

// Open finds the files of a bag, given its folder, its metadata.yaml or one
// storage file. As the bag is read, warn hears of what a crash has cost it.
func Open(path string, warn func(error)) (*Bag, error) {
	stat, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open the bag: %w", err)
	}
	bag := &Bag{warn: warn, cut: map[string]bool{}, maxWaiting: maxWaiting}
	switch {
	case stat.IsDir():
		err = bag.findFiles(path)
	case filepath.Base(path) == metadataName:
		err = bag.findFiles(filepath.Dir(path))
	default:
		bag.files = []string{path}
	}
	if err != nil {
		return nil, err
	}
	return bag, nil
}

func (b *Bag) findFiles(dir string) error {
	var err error
	b.metadata, err = readMetadata(filepath.Join(dir, metadataName))
	if _, unsupported := errors.AsType[unsupportedError](err); unsupported {
		return err
	}
	if err != nil {
		b.files = storageFilesIn(dir)
		if len(b.files) == 0 {
			return noStorageError(dir, err)
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%s has no %s", dir, metadataName)
		}
		b.warn(fmt.Errorf("%w; reading the files that are there", err))
		return nil
	}
	for _, listed := range b.metadata.RelativeFilePaths {
		// Before version 4 a path began with the folder's name. None may lead elsewhere.
		file := filepath.Join(dir, filepath.Base(listed))
		if _, err := os.Stat(file); err != nil {
			return fmt.Errorf("the bag lacks a file that its %s lists: %w", metadataName, err)
		}
		b.files = append(b.files, file)
	}
	return nil
}

func noStorageError(dir string, metadataErr error) error {
	if errors.Is(metadataErr, fs.ErrNotExist) {
		return fmt.Errorf("%s is not a bag: it has no %s, and no .mcap or .db3 file", dir, metadataName)
	}
	return metadataErr
}

var (
	storageName = regexp.MustCompile(`\.(mcap|db3)(\.zstd)?$`)
	digits      = regexp.MustCompile(`\d+`)
)

// storageFilesIn lists a folder's files in the order of their numbers.
func storageFilesIn(dir string) []string {
	entries, _ := os.ReadDir(dir) // reading the metadata has met any error
	var files []string
	for _, entry := range entries {
		file := filepath.Join(dir, entry.Name())
		// A crash during compression leaves the original beside a part of its copy.
		isCopy := slices.Contains(files, strings.TrimSuffix(file, ".zstd"))
		isMacAttributes := strings.HasPrefix(entry.Name(), "._")
		if storageName.MatchString(entry.Name()) && !entry.IsDir() && !isCopy && !isMacAttributes {
			files = append(files, file)
		}
	}
	padded := func(name string) string {
		return digits.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
	}
	slices.SortFunc(files, func(a, b string) int { return cmp.Compare(padded(a), padded(b)) })
	return files
}

func (b *Bag) eachStorage(use func(number int, s storage) error) error {
	for number, file := range b.files {
		s, err := openStorage(file)
		if err == nil {
			err = use(number, s)
			s.close()
		}
		cut, isCut := errors.AsType[*CutError](err)
		if err != nil && !isCut {
			return err
		}
		if isCut && !b.cut[file] {
			b.cut[file] = true
			b.warn(cut)
		}
	}
	return nil
}

// topicSet gives each topic one address across the files of a bag.
type topicSet map[Topic]*Topic

func (s topicSet) intern(topic Topic) *Topic {
	if s[topic] == nil {
		s[topic] = &topic
	}
	return s[topic]
}
