//go:build !purego

package paper

import "testing"

func TestTracesAreTheSameWithoutAVX2(t *testing.T) {
	defer func(had bool) { useAVX2 = had }(useAVX2)
	useAVX2 = false
	TestTracesAreThoseOfTheFirstRelease(t)
}
