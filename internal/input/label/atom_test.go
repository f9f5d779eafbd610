package label

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALabelIsReadAsAnAtom(t *testing.T) {
	for text, want := range map[string]Atom{
		"lies(cup,desk)":      {"lies", []string{"cup", "desk"}},
		"lies( red cup, d )":  {"lies", []string{"red cup", "d"}},
		"at(robot,(1,2))":     {"at", []string{"robot", "(1,2)"}},
		"Docked":              {Name: "Docked"},
		"empty()":             {Name: "empty()"},
		"(1,2)":               {Name: "(1,2)"},
		"speed (high), left ": {Name: "speed (high), left "},
	} {
		got, err := ParseAtom(text, nil)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestAnUnsoundAtomIsRefusedWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"on(a,b": "a ( with no )", "on)a(": "a ) with no (", "on(a,,b)": "empty argument", "p(1,2,3,4,5,6,7,8,9)": "9 arguments; the limit is 8", "": "empty",
	} {
		_, err := ParseAtom(text, nil)
		assert.ErrorContains(t, err, cause)
	}
}

func TestOnlyAnActivityWithAVariableTakesObjects(t *testing.T) {
	for name, want := range map[string]bool{"go(?is_place)": true, "put(cup, ?)": true, "stack(?": true, "go(home)": false, "why?": false, "?": false} {
		assert.Equal(t, want, TakesObjects(name), name)
	}
}
