// Package skip is for tests that cannot run on every machine.
package skip

import (
	"fmt"
	"os"
	"testing"
)

// OrFailInCI skips a test and says why, but fails it if CI=true.
func OrFailInCI(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(why)
	}
	// Unlike the test's log, this is seen without -v.
	fmt.Fprintf(os.Stderr, "SKIPPED: %s: %s\n", t.Name(), why)
	t.SkipNow()
}
