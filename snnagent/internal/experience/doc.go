// Package experience is the bounded store of experiences that the laws are learned from.
//
// It has each experience twice: as it was read, and as the lesson that was drawn from it, so that a better
// model of the sensors can draw the lessons again. Lessons of one activity in one situation make up a case.
//
// A full store gives up what tells least, and not what is oldest, so a place that is not being visited is not forgotten.
package experience
