//go:build slow

package snnagent_test

import "testing"

func TestGuardsHoldInManyLives(t *testing.T) { liveGuarded(t, 100) }
