// Package usage marks the errors that lie in a command line, for which the
// program exits with status 2.
package usage

import (
	"errors"
	"fmt"
)

type wrongError struct{ error }

func (e wrongError) Unwrap() error { return e.error }

// Errorf is [fmt.Errorf] for wrong usage.
func Errorf(format string, args ...any) error { return wrongError{fmt.Errorf(format, args...)} }

// Is tells whether an error comes of wrong usage.
func Is(err error) bool {
	_, ok := errors.AsType[wrongError](err)
	return ok
}
