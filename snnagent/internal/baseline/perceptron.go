package baseline

import "slices"

// perceptrons has a unit for Failure, and one for each feature that learns from the successes.
type perceptrons struct {
	failure  unit
	features []unit
}

type unit struct {
	bias    int
	weights []int // by feature; those beyond it are 0
}

func (u *unit) fires(situation []int) bool {
	sum := u.bias
	for _, feature := range situation {
		if feature < len(u.weights) {
			sum += u.weights[feature]
		}
	}
	return sum > 0
}

// learn is Rosenblatt's rule: after a mistake, every active weight moves by one.
func (u *unit) learn(situation []int, target bool) {
	if u.fires(situation) == target {
		return
	}
	change := -1
	if target {
		change = 1
	}
	u.bias += change
	u.weights = reach(u.weights, situation)
	for _, feature := range situation {
		u.weights[feature] += change
	}
}

// reach lengthens a list until it has an entry for each of the features.
func reach[T any](byFeature []T, features []int) []T {
	for len(features) > 0 && len(byFeature) <= features[len(features)-1] {
		byFeature = append(byFeature, *new(T))
	}
	return byFeature
}

func (p *perceptrons) learn(situation []int, o outcome) {
	p.failure.learn(situation, o.failed)
	if o.failed {
		return
	}
	p.features = reach(p.features, o.features)
	for feature := range p.features {
		p.features[feature].learn(situation, slices.Contains(o.features, feature))
	}
}

func (p *perceptrons) predict(situation []int) (o outcome) {
	if p.failure.fires(situation) {
		return outcome{failed: true}
	}
	for feature := range p.features {
		if p.features[feature].fires(situation) {
			o.features = append(o.features, feature)
		}
	}
	return o
}
