package userfile

import "testing"

func TestExpandHome(t *testing.T) {
	t.Setenv("HOME", "/home/robot")
	for path, want := range map[string]string{
		"~": "/home/robot", "~/a/b": "/home/robot/a/b", "~a": "~a", "a/~/b": "a/~/b", "": "",
	} {
		if got, err := ExpandHome(path); got != want || err != nil {
			t.Errorf("ExpandHome(%q) = %q, %v; want %q", path, got, err, want)
		}
	}
}
