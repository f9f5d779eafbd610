package paper

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

// The digests are those of release 30e6a0c. Unlike the comparison with the
// pseudocode, they also fix the order of a prediction's features.
func TestTracesAreThoseOfTheFirstRelease(t *testing.T) {
	for name, c := range map[string]struct {
		objects, actions int
		change           func(*Params)
		want             string
	}{
		"the paper's": {100, 400, func(*Params) {}, "cbb391b24187bc69"},
		"tiny":        {13, 9, func(*Params) {}, "48cd6d40e6fa23b8"},
		"crowded": {70, 130, func(p *Params) {
			p.ObjectQuerying, p.ActionQuerying, p.ObjectNoise, p.FeatureThreshold = 40, 30, 0, 0
		}, "88b9056616b1a53c"},
		"heavy": {100, 200, func(p *Params) {
			p.ObjectSynapses, p.ActionSynapses, p.ModulationMax, p.ObjectFiring, p.FeatureThreshold = 255, 255, 16, 90, 3000
		}, "3100b48b3da95d96"},
	} {
		params := defaultParams()
		c.change(&params)
		experiences, groups := walk(t, 5, 1000, 0.1)
		n, digest := New(params, compassShape(c.objects, c.actions), 5), sha256.New()
		for feature, g := range groups {
			n.SetGroups(feature, g)
		}
		for _, e := range experiences {
			for activity := range n.shape.Activities {
				outcome := n.Predict(e.Before, activity)
				fmt.Fprint(digest, outcome.Fails, outcome.FailureConfidence)
				for _, expected := range outcome.Features {
					fmt.Fprint(digest, expected.Feature, expected.Confidence)
				}
			}
			n.Learn(e)
		}
		require.NoError(t, json.NewEncoder(digest).Encode(n.State()))
		if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != c.want {
			t.Errorf("%s: the digest is %s, want %s", name, got, c.want)
		}
	}
}
