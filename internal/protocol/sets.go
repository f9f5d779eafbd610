package protocol

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/msgs"
)

// Packer builds a FeatureSets. Its zero value is empty.
type Packer struct {
	msgs.FeatureSets
	indices map[string]uint16
}

// Add appends a set. A memory holds far fewer labels than an index can count, and so does a situation.
func (p *Packer) Add(features []string) {
	if p.indices == nil {
		p.indices = map[string]uint16{}
	}
	p.Sizes = append(p.Sizes, saturated[uint16](len(features)))
	for _, name := range features {
		index, known := p.indices[name]
		if !known {
			index = saturated[uint16](len(p.Labels))
			p.indices[name], p.Labels = index, append(p.Labels, name)
		}
		p.Features = append(p.Features, index)
	}
}

// Unpack is the inverse of [Packer].
func Unpack(m *msgs.FeatureSets) ([][]string, error) {
	if len(m.Labels) > math.MaxUint16 {
		return nil, fmt.Errorf("%d labels are too many", len(m.Labels))
	}
	for _, name := range m.Labels {
		if err := label.Check(name); err != nil {
			return nil, err
		}
	}
	if sum(m.Sizes) != len(m.Features) {
		return nil, errors.New("the sizes of the sets do not add up to their features")
	}
	features := make([]string, len(m.Features))
	for i, index := range m.Features {
		if int(index) >= len(m.Labels) {
			return nil, fmt.Errorf("a set has label %d of %d", index, len(m.Labels))
		}
		features[i] = m.Labels[index]
	}
	sets := make([][]string, len(m.Sizes))
	for i, size := range m.Sizes {
		sets[i] = take(&features, int(size))
	}
	return sets, nil
}

// take cuts the first elements off a flat array.
func take[T any](flat *[]T, count int) []T {
	taken := slices.Clip((*flat)[:count])
	*flat = (*flat)[count:]
	return taken
}

func sum[T uint8 | uint16](counts []T) (total int) {
	for _, count := range counts {
		total += int(count)
	}
	return total
}

func saturated[T uint8 | uint16 | uint32](count int) T { return T(min(uint64(count), uint64(^T(0)))) }

func allEqual(lengths ...int) bool { return slices.Min(lengths) == slices.Max(lengths) }

var errLengths = errors.New("its arrays differ in length")
