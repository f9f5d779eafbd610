// Package paper is the spiking network of Grimaud, Longin and Herzig
// (arXiv 2411.12308). Names in parentheses are those of its pseudocode.
//
// # The layers
//
// An L-neuron stands for a feature, and an M-neuron for an activity or for something
// that activities share, such as Diag. An O-neuron has 40 synapses from L-neurons, and
// stands for a concept. An A-neuron stands for a law, and has 30 synapses on each of three
// compartments: from the O-neurons of the situation before a move, from the M-neurons
// of the move, and from the O-neurons of the situation after it, or from Failure.
//
// Every synapse weighs 1, so a weight is a count. A neuron's counts never change.
// All that learning does is to move synapses from inactive sources to active ones.
//
// # One example
//
// The agent is in [#12, OK], moves NE, and arrives in [#18, OK]. The numbers are made up.
//
// It first predicts (query.go). The L-neurons #12 and OK fire. An O-neuron with 25
// synapses from #12 and 15 from OK gets an input of 40, which is above its threshold of
// 27, so it fires. So does one with all 40 from OK, the general concept [OK]. They drive the
// A-neurons' first compartment, while NE and Diag drive the second. A source with few synapses
// counts up to double, so a law about #12 beats a law about OK (volley.go). The threshold of the
// A-neurons falls until four have fired (actions.go).
//
// Each of those sends its spike backwards, through its third compartment (recall.go). Say
// that the first two have 20 synapses from [OK] neurons. These fire, and their spikes go on
// backwards until the L-neuron OK has more than 50, and fires. The prediction is OK. Its
// confidence is the A-neurons' threshold at that moment, say 85. Nothing recalls #18.
//
// Then it learns the new situation (objects.go). Only [OK] neurons fire for [#18, OK], and they
// cannot recall #18. So more are recruited, preferring those that have long been silent, and
// the oldest draws all its 40 synapses afresh from #18 and OK. Rare features win more of the
// draws (rewire.go). That neuron is now the concept [#18, OK].
//
// Last, it learns the move (actions.go). The prediction was incomplete, so at least four
// A-neurons move synapses on all three compartments to the sources that are active: the
// oldest moves them all, and the youngest few. The oldest is now the law
// [#12, OK] + NE -> [#18, OK]. Had the prediction been right, they would only have dropped
// the inactive sources of the first two compartments. That is how laws become general: a neuron that is
// right from many cells keeps only what those share, and becomes [OK] + Diag -> [OK].
//
// # Where the pseudocode leaves a choice
//
//   - Thresholds are strict, and neurons that tie fire together.
//   - Modulation leaves the stored weights alone and is not rounded.
//   - An O-neuron that fires in a query inhibits Failure, and wins a tie with it.
//   - In each round of a query, every A-neuron that has fired so far fires again.
//   - A prediction both wrong and incomplete gets both updates, with rates computed once.
//   - Recall of a situation is checked with the O-neurons that fired, not with those recruited.
//
// # Departures from the paper
//
//   - The vocabulary is open, as a robot's labels are not known in advance. A new label takes a free L-neuron, or else
//     the one unused for longest. That one's synapses move to a neuron that never fires, so that no old meaning leaks.
//   - Only the first 33 L-neurons start with synapses, so that spare ones do not change the paper's results.
//     Labels take them in the order met, and an unknown label says nothing in a query.
//   - A tie in recruitment goes to the oldest neurons, and only as far as needed. As written,
//     one unfamiliar place can recruit, and so erase, the whole layer.
//   - A situation that reaches less than a quarter of the O-neurons recruits the oldest ones,
//     or a new world would stay crowded into the neurons of its first places.
//   - Such recruits replace each other once there are 14, until they recognise something or the oldest
//     neuron has been silent for 2,000 steps. Else 20 unfamiliar places erase the layer.
//   - If too few A-neurons have input, the oldest learn. Else a new concept or motor feature may never enter a law.
//   - An empty set of features or of firing neurons skips that part of learning, as the weight sums must hold.
//   - Growth rates are rounded to 2⁻¹⁶, so that one seed gives one result on every processor.
//   - The agent senses again after a Failure, and takes a step's first situation from its senses rather than from
//     the neurons that last fired. So each experience stands alone, and a bag can teach it.
//   - A move predicted to reach both what is sought and what is avoided counts as avoided.
//     The paper's OK and KO exclude each other, but a user's may not.
//
// # Speed
//
// The tests hold a plain transcription of the pseudocode, and this package gives exactly its
// results. But it computes in integers, allocates nothing in a step, and skips the neurons
// that cannot win. Forwards, only the rows of the sources that fired are added up, many
// neurons at a time (lanes.go), with AVX2 if the processor has it and the build tag purego is not set.
// Backwards, only the links of the neurons that fired are followed,
// and the result is kept until learning changes one of them (cache.go).
package paper
