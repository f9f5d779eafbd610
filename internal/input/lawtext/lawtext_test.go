package lawtext

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALawReadsBackAsItWasPrinted(t *testing.T) {
	for _, text := range []string{
		"[NorthWall] + N -> Failure",
		"[Key, not Dark] + E -> [Open, not Shut]",
		"[] + wait a bit -> [not Tired]",
		"exactly [#7, KO] + N -> [#8, OK]",
		"exactly [Wall] (place 2) + N -> Failure",
		"[col=1, row=1] => [tile=hole]",
		"otherwise => [tile=ice]",
		"[clear(?y), holding(?x), not wet(?y)] + stack(?x,?y) -> [on(?x,?y), not clear(?y), not holding(?x)]",
		"[a[0]] + c++ -> [b->c]",
	} {
		l, err := Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, text, l.String())
	}
}

func TestALawMayBeSpacedAsPeopleType(t *testing.T) {
	l, err := Parse("  [at(?p),holding(?x) , not  shut(?p)]+place→[lies(?x, ?p)]\t")
	require.NoError(t, err)
	assert.Equal(t, Law{Premise: []string{"at(?p)", "holding(?x)"}, Unless: []string{"shut(?p)"}, Activity: "place", Outcome: []string{"lies(?x, ?p)"}}, l)
}

func TestASlipInALawIsNamed(t *testing.T) {
	for text, cause := range map[string]string{
		"[Dark] + press":                  "ends with ->",
		"[Dark] + press -> Lit":           "ends with ->",
		"Dark + press -> [Lit]":           "square brackets",
		"[Dark] press -> [Lit]":           "a + and an activity",
		"[Dark] + press -> []":            "no effect",
		"[Dark,,Cold] + press -> [Lit]":   "empty",
		"[Dark, not Dark] + a -> [Lit]":   "both hold and not hold",
		"exactly [not Dark] + a -> [Lit]": "exactly",
	} {
		_, err := Parse(text)
		assert.ErrorContains(t, err, cause, text)
	}
	_, err := ParseMove("[Dark] + press -> [Lit]")
	assert.ErrorContains(t, err, "is not conditions")
}
