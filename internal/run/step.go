// Package run carries out a list of steps in a folder, and never does the same work twice.
//
// A step is a pipe of our filters, with named inputs and outputs. What it makes depends only on its command lines
// and on the content of its inputs, so a hash of those is its key. A finished step leaves a record of its key and of
// what it wrote. When a later run comes to the same step, and finds the same key and the outputs intact, it goes on to
// the next. That one rule gives both kinds of reuse: after a failure or a kill, and after a change to some input.
//
// Steps write into a hidden part of the folder. Only when all have finished are the results published.
package run

import (
	"slices"
	"strings"
)

// A Step is one pipe of commands.
type Step struct {
	// Title says what is going on, as in "aligning". Neighbouring steps may share one.
	Title string
	Pipe  []Command
	// Seconds is a guess at its time, on any machine: only the ratios between steps matter much.
	Seconds float64
}

// A Command is one tool with its arguments. Its methods return a longer copy, so they can be chained.
type Command struct {
	tool    string
	args    []argument
	outputs []string
	aloud   bool
	hushed  string
}

type role uint8

const (
	plainText role = iota
	inputFile
	outputFile
	aid
)

// An argument is a value with the flag that introduces it, if it has one.
type argument struct {
	flag, value string
	role        role
}

// Tool starts a command from its fixed words, as in Tool("fnet train --noisy").
func Tool(words string) Command {
	fields := strings.Fields(words)
	return Command{tool: fields[0]}.With(fields[1:]...)
}

func (c Command) add(a argument) Command {
	c.args = append(slices.Clip(c.args), a)
	return c
}

// With adds arguments that name no file.
func (c Command) With(words ...string) Command {
	for _, word := range words {
		c = c.add(argument{value: word})
	}
	return c
}

// WithIf is With, if the condition holds.
func (c Command) WithIf(condition bool, words ...string) Command {
	if !condition {
		return c
	}
	return c.With(words...)
}

// Setting adds a flag with a value that names no input or output. An empty value adds nothing.
func (c Command) Setting(flag, value string) Command {
	if value == "" {
		return c
	}
	return c.add(argument{flag: flag, value: value})
}

// Reading adds the flag once for each input, which may be a file or a folder. An empty name adds nothing.
func (c Command) Reading(flag string, names ...string) Command {
	for _, name := range names {
		if name != "" {
			c = c.add(argument{flag: flag, value: name, role: inputFile})
		}
	}
	return c
}

// On adds inputs that need no flag. What comes down the pipe is no file: add that as With("-").
func (c Command) On(names ...string) Command {
	for _, name := range names {
		if name != "-" && strings.HasPrefix(name, "-") {
			name = "./" + name // or it would be taken for a flag
		}
		c = c.Reading("", name)
	}
	return c
}

// Using adds a flag that names a file or folder on which no output depends, such as a cache. An empty name adds nothing.
func (c Command) Using(flag, name string) Command {
	if name == "" {
		return c
	}
	return c.add(argument{flag: flag, value: name, role: aid})
}

// Writing adds a flag that names an output.
func (c Command) Writing(flag, name string) Command {
	return c.WritingInto(flag, name, name)
}

// WritingInto adds a flag that names a place, such as a folder, in which the tool will write these outputs.
func (c Command) WritingInto(flag, place string, outputs ...string) Command {
	c.outputs = slices.Concat(c.outputs, outputs)
	return c.add(argument{flag: flag, value: place, role: outputFile})
}

// Aloud says whether the tool prints its summary. By default only its warnings and errors are shown.
func (c Command) Aloud(aloud bool) Command {
	c.aloud = aloud
	return c
}

// Hushing hides the tool's warnings that have this phrase, for those that the user has seen or can do nothing about.
// An empty phrase hides none.
func (c Command) Hushing(phrase string) Command {
	c.hushed = phrase
	return c
}

func (c Command) hushes(message string) bool {
	return c.hushed != "" && isWarning(message) && strings.Contains(message, c.hushed)
}

// words spells the argument, with this value.
func (a argument) words(value string) []string {
	switch {
	case a.flag == "":
		return []string{value}
	case strings.HasPrefix(a.value, "-"): // or the value would be taken for another flag
		return []string{a.flag + "=" + value}
	}
	return []string{a.flag, value}
}

func (s Step) outputs() (names []string) {
	for _, c := range s.Pipe {
		names = append(names, c.outputs...)
	}
	return names
}
