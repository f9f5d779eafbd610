// Package recent keeps the latest items of a series.
package recent

// Append adds an item, and drops the oldest ones that would make the list longer than most.
func Append[T any](list []T, item T, most int) []T {
	return append(list[max(len(list)+1-most, 0):], item)
}
