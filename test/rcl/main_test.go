//go:build ros2

package rcl_test

import (
	"log"
	"os"
	"testing"

	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestMain(m *testing.M) {
	if role := os.Getenv(roleVariable); role != "" {
		if err := playRole(role); err != nil {
			log.Fatal(err)
		}
		return
	}
	rostest.Main(m)
}
