// Package storage holds only tests: those that run the real binary to show
// that bags and saved memories keep their promises.
package storage
