package stream

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Position is a place in an input. Lines count from 1; 0 means the whole file.
type Position struct {
	File string
	Line int
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Error is a fault in an input, with its place.
type Error struct {
	Position
	Err error
	// Fatal is set when the fault spoils more than one record, so that reading on would misread.
	Fatal bool
}

func (e *Error) Error() string { return e.Position.String() + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Errorf reports a fault in the one record at p.
func (p Position) Errorf(format string, args ...any) error {
	return &Error{Position: p, Err: fmt.Errorf(format, args...)}
}

// Fatalf reports a fault at p after which the stream cannot be trusted.
func (p Position) Fatalf(format string, args ...any) error {
	return &Error{Position: p, Err: fmt.Errorf(format, args...), Fatal: true}
}

// Skippable reports whether err spoils a single record. The reader that
// returned it goes on with the next record when called again.
func Skippable(err error) bool {
	if err == nil {
		return false
	}
	var e *Error
	return errors.As(err, &e) && !e.Fatal
}

// fileError names the user's file in place of the system call and path that failed.
func fileError(name, doing string, err error) error {
	return Position{File: name}.Fatalf("cannot %s: %w", doing, withoutPath(err))
}

// withoutPath returns the bare cause of a failed system call.
func withoutPath(err error) error {
	var path *fs.PathError
	var link *os.LinkError
	switch {
	case errors.As(err, &path):
		return path.Err
	case errors.As(err, &link):
		return link.Err
	}
	return err
}
