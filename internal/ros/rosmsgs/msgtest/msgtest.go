// Package msgtest makes messages for tests.
package msgtest

import (
	"math/rand"
	"reflect"
	"testing/quick"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Random returns a message of one of [rosmsgs.Types].
func Random(name string, random *rand.Rand) transport.Message {
	message, _ := rosmsgs.New(name)
	fill(reflect.ValueOf(message).Elem(), random)
	return message
}

// fill sets every field at random, with lists short enough for any bound.
func fill(v reflect.Value, random *rand.Rand) {
	switch v.Kind() {
	case reflect.Struct:
		for _, field := range v.Fields() {
			fill(field, random)
		}
	case reflect.Slice:
		length := random.Intn(2)
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			fill(v.Index(i), random)
		}
	default:
		value, _ := quick.Value(v.Type(), random)
		v.Set(value)
	}
}
