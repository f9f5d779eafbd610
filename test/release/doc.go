// Package release tests that a program written against any release keeps
// working. Its testdata was made from the releases: never make it again.
package release
