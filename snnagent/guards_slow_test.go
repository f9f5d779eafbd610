//go:build slow

package snnagent_test

func init() { guardedLives = 120 }
