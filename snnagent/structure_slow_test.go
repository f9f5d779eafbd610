//go:build slow

package snnagent_test

import "testing"

func TestATableOfEightThousandRowsIsKnown(t *testing.T) { forSizes(t, []int{45}, testTable) }
