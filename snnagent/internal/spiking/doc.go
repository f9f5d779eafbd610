// Package spiking compiles a model of laws to layers of integrate-and-fire neurons, which answer
// "what is the likeliest outcome of this move". They do not learn.
//
// A question is one volley: a spike on the input of each label that holds, and on that of one activity.
// The volley passes through the layers, and each neuron fires at most once. So a neuron is a threshold
// gate, and the steps of package law become a circuit of them:
//
//  1. Each law has a neuron. Its activity and the labels that it needs excite it, and those that must be absent inhibit it.
//  2. Of the effects that exclude each other, the likelier inhibit the others (contest.go).
//  3. Those that are left excite the labels that they add, and inhibit those that they remove or put out.
//     Derived laws then do the same (compile.go).
//
// Some simulators read only a chain of layers, so a spike that a later layer needs is relayed (network.go).
package spiking
