// Package release tests that a program written against the first release keeps
// working. Its testdata was made from that release: never make it again.
package release
