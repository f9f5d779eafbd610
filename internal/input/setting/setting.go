// Package setting reads a number's name, default, range and description from
// its struct tags, so that the library, the nodes and the docs share them:
//
//	Noise int `json:"noise" default:"2" range:"0,255" help:"..."`
package setting

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// Setting is one tagged field.
type Setting struct {
	// Name joins the JSON names from the outermost struct with dots.
	Name, Help        string
	Default, Min, Max float64
	// One of these points to the field.
	Int   *int
	Float *float64
}

// Value returns the field's present value.
func (s Setting) Value() float64 {
	if s.Int != nil {
		return float64(*s.Int)
	}
	return *s.Float
}

// Error blames one setting, so that a caller can say where it was given.
type Error struct {
	Name, Cause string
}

func (e *Error) Error() string { return e.Name + ": " + e.Cause }

// Errorf returns an [*Error].
func Errorf(name, format string, args ...any) error {
	return &Error{name, fmt.Sprintf(format, args...)}
}

// Of lists the fields with a range in the struct that config points to, and in
// the structs within it.
func Of(config any) []Setting { return collect(nil, "", reflect.ValueOf(config).Elem()) }

func collect(settings []Setting, prefix string, group reflect.Value) []Setting {
	for i := range group.NumField() {
		field, tag := group.Field(i), group.Type().Field(i).Tag
		name, _, _ := strings.Cut(tag.Get("json"), ",")
		if field.Kind() == reflect.Struct {
			settings = collect(settings, prefix+name+".", field)
		}
		least, most, bounded := strings.Cut(tag.Get("range"), ",")
		if !bounded {
			continue
		}
		s := Setting{Name: prefix + name, Help: tag.Get("help"), Default: number(tag.Get("default")), Min: number(least), Max: number(most)}
		s.Int, _ = reflect.TypeAssert[*int](field.Addr())
		s.Float, _ = reflect.TypeAssert[*float64](field.Addr())
		settings = append(settings, s)
	}
	return settings
}

func number(tag string) float64 {
	value, err := strconv.ParseFloat(tag, 64)
	if err != nil {
		panic("a struct tag is not a number: " + tag) // tags are code, not input
	}
	return value
}

// SetDefaults gives every setting of config its default.
func SetDefaults(config any) {
	for _, s := range Of(config) {
		if s.Int != nil {
			*s.Int = int(s.Default)
		} else {
			*s.Float = s.Default
		}
	}
}

// Check returns an [*Error] for the first setting of config that is out of range.
func Check(config any) error {
	for _, s := range Of(config) {
		if inRange := s.Value() >= s.Min && s.Value() <= s.Max; !inRange {
			return Errorf(s.Name, "%s is not from %s to %s", Format(s.Value()), Format(s.Min), Format(s.Max))
		}
	}
	return nil
}

// Format writes a value with no exponent and no needless digits.
func Format(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
