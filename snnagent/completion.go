package snnagent

// Completion is the likeliest whole situation, given some of its features.
type Completion struct {
	// Features has one confidence each, from 0 to 1: its share among the concepts that come to mind.
	Features    []string  `json:"features"`
	Confidences []float64 `json:"confidences"`
}

// Complete recalls the concept that some features belong to. The result is
// empty if they call none to mind.
func (m *Memory) Complete(features []string) (Completion, error) {
	if m.objects != nil {
		return Completion{}, errNoConcepts
	}
	neurons, _, err := m.vocabulary.encode(m.before, features)
	if err != nil {
		return Completion{}, err
	}
	completion := Completion{Features: []string{}, Confidences: []float64{}}
	for _, expected := range m.network.Complete(neurons) {
		if label, ok := m.vocabulary.label(expected.Feature); ok {
			completion.Features = append(completion.Features, label)
			completion.Confidences = append(completion.Confidences, expected.Confidence)
		}
	}
	return completion, nil
}
