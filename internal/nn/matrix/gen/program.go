package main

import (
	"slices"
	"strings"
)

type operation int

const (
	opLoad operation = iota
	opStore
	opConstant
	opScalar
	opAdd
	opSubtract
	opMultiply
	opDivide
	opMinimum
	opMaximum
	opRoot
	opMultiplyAdd
)

// A value is the index of the step that computes it.
type value int

// A stream is a slice parameter, or a part of one that is several times as long as the first parameter.
type stream struct {
	name string
	part int
}

type step struct {
	operation operation
	inputs    []value
	stream    stream  // for opLoad and opStore; for opScalar, the parameter's name
	constant  float32 // for opConstant
}

// A program is the body of a loop over the elements of its first slice.
type program struct {
	name            string
	slices, scalars []string
	steps           []step
}

func (p *program) signature() string {
	signature := "(" + strings.Join(p.slices, ", ") + " []float32"
	if len(p.scalars) > 0 {
		signature += ", " + strings.Join(p.scalars, ", ") + " float32"
	}
	return signature + ")"
}

// streams lists the streams that the program reads or writes, each once.
func (p *program) streams() []stream {
	var list []stream
	seen := map[stream]bool{}
	for _, s := range p.steps {
		if (s.operation == opLoad || s.operation == opStore) && !seen[s.stream] {
			seen[s.stream] = true
			list = append(list, s.stream)
		}
	}
	return list
}

// lastUse is the last step that reads v, or the step that makes it.
func (p *program) lastUse(v value) int {
	last := int(v)
	for i, s := range p.steps {
		if slices.Contains(s.inputs, v) {
			last = i
		}
	}
	return last
}

func (p *program) emit(s step) value {
	p.steps = append(p.steps, s)
	return value(len(p.steps) - 1)
}

func (p *program) apply(op operation, inputs ...value) value {
	return p.emit(step{operation: op, inputs: inputs})
}

func (p *program) loadPart(name string, part int) value {
	return p.emit(step{operation: opLoad, stream: stream{name, part}})
}

func (p *program) storePart(name string, part int, v value) {
	p.emit(step{operation: opStore, stream: stream{name, part}, inputs: []value{v}})
}

func (p *program) scalar(name string) value {
	return p.emit(step{operation: opScalar, stream: stream{name: name}})
}

func (p *program) load(name string) value     { return p.loadPart(name, 0) }
func (p *program) store(name string, v value) { p.storePart(name, 0, v) }
func (p *program) number(x float32) value     { return p.emit(step{operation: opConstant, constant: x}) }
func (p *program) add(a, b value) value       { return p.apply(opAdd, a, b) }
func (p *program) sub(a, b value) value       { return p.apply(opSubtract, a, b) }
func (p *program) mul(a, b value) value       { return p.apply(opMultiply, a, b) }
func (p *program) div(a, b value) value       { return p.apply(opDivide, a, b) }

// mulAdd is a·b + c, rounded once.
func (p *program) mulAdd(a, b, c value) value { return p.apply(opMultiplyAdd, a, b, c) }

// atLeast and atMost put x second, because on amd64 it is the second operand's NaN that survives.
func (p *program) atLeast(x, low value) value { return p.apply(opMaximum, low, x) }
func (p *program) atMost(x, high value) value { return p.apply(opMinimum, high, x) }

// polynomial evaluates the coefficients, highest power first, by Horner's rule.
func (p *program) polynomial(x value, coefficients ...float32) value {
	sum := p.number(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = p.mulAdd(sum, x, p.number(c))
	}
	return sum
}
