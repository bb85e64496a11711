package main

import (
	"math"
	"strings"
)

// portable.go has the same constants.
const (
	leak        = 0.1
	adamEpsilon = 1e-8
	lowestExp   = -30
)

// The parts of a cell's gates.
const (
	forgetPart = iota
	outputPart
	candidatePart
)

func formula(name, slices, scalars string, body func(p *program)) *program {
	p := &program{name: name, slices: strings.Fields(slices), scalars: strings.Fields(scalars)}
	body(p)
	return p
}

// formulas are the operations on vectors. Each has a twin in portable.go.
func formulas() []*program {
	return []*program{
		formula("add", "dst a b", "", func(p *program) {
			p.store("dst", p.add(p.load("a"), p.load("b")))
		}),
		formula("multiply", "dst a b", "", func(p *program) {
			p.store("dst", p.mul(p.load("a"), p.load("b")))
		}),
		formula("scale", "dst src", "factor", func(p *program) {
			p.store("dst", p.mul(p.load("src"), p.scalar("factor")))
		}),
		formula("addScaled", "dst src", "factor", func(p *program) {
			p.store("dst", p.mulAdd(p.load("src"), p.scalar("factor"), p.load("dst")))
		}),
		formula("exp", "dst src", "shift", func(p *program) {
			p.store("dst", exp(p, p.sub(p.load("src"), p.scalar("shift"))))
		}),
		formula("shift", "dst src", "amount", func(p *program) {
			p.store("dst", p.add(p.load("src"), p.scalar("amount")))
		}),
		formula("rescale", "dst gain bias", "factor", func(p *program) {
			scaled := p.mul(p.load("dst"), p.scalar("factor"))
			p.store("dst", p.mulAdd(scaled, p.load("gain"), p.load("bias")))
		}),
		formula("gelu", "values", "", gelu),
		formula("rectify", "dst src", "", func(p *program) {
			x := p.load("src")
			p.store("dst", p.atLeast(x, p.mul(x, p.number(leak))))
		}),
		formula("rectifyBack", "gradient output", "", rectifyBack),
		formula("cell", "output state previous gates recurrent", "", cell),
		formula("cellBack", "stateGradient state previous gates fromAbove fromNext", "", cellBack),
		formula("adam", "weights mean square gradient", "rate keep beta1 beta2", adam),
	}
}

// exp is for x up to 0. It sums Taylor's series at x/32, where that converges fast, and squares five times.
func exp(p *program, x value) value {
	const squarings = 5
	x = p.atLeast(x, p.number(lowestExp))
	x = p.mul(x, p.number(1.0/(1<<squarings)))
	y := p.polynomial(x, 1.0/5040, 1.0/720, 1.0/120, 1.0/24, 1.0/6, 1.0/2, 1, 1)
	for range squarings {
		y = p.mul(y, y)
	}
	return y
}

// tanh is Lambert's continued fraction, cut after seven terms. That reaches 1 at the
// limit, and its error is largest there, at 0.0001.
func tanh(p *program, x value) value {
	const limit = 4.97
	x = p.atLeast(x, p.number(-limit))
	x = p.atMost(x, p.number(limit))
	square := p.mul(x, x)
	above := p.mul(x, p.polynomial(square, 1, 378, 17325, 135135))
	return p.div(above, p.polynomial(square, 28, 3150, 62370, 135135))
}

func sigmoid(p *program, x value) value {
	t := tanh(p, p.mul(x, p.number(0.5)))
	return p.mulAdd(t, p.number(0.5), p.number(0.5))
}

// gelu is x·Φ(x), written as max(x, 0) − |x|·Φ(−|x|). Formula 7.1.28 of Abramowitz and Stegun gives
// 1 − erf(z), which is 2·Φ(−z√2), as a polynomial to the power of −16, within 3e-7.
func gelu(p *program) {
	const (
		limit     = 9 // Φ is 0 or 1 long before this; beyond it, the square of the result would be denormal
		squarings = 4
		z         = 1 / math.Sqrt2
	)
	x := p.load("values")
	size := p.atLeast(x, p.sub(p.number(0), x))
	size = p.atMost(size, p.number(limit))
	power := p.polynomial(size, 0.0000430638*z*z*z*z*z*z, 0.0002765672*z*z*z*z*z, 0.0001520143*z*z*z*z,
		0.0092705272*z*z*z, 0.0422820123*z*z, 0.0705230784*z, 1)
	for range squarings {
		power = p.mul(power, power)
	}
	p.store("values", p.mulAdd(p.div(size, power), p.number(-0.5), p.atLeast(x, p.number(0))))
}

// rectifyBack finds the slope without a comparison: it magnifies the output, and clamps it between the two slopes.
func rectifyBack(p *program) {
	slope := p.mul(p.load("output"), p.number(1e30))
	slope = p.atLeast(slope, p.number(leak))
	slope = p.atMost(slope, p.number(1))
	p.store("gradient", p.mul(p.load("gradient"), slope))
}

func cell(p *program) {
	gate := func(part int, squash func(*program, value) value) value {
		v := squash(p, p.add(p.loadPart("gates", part), p.loadPart("recurrent", part)))
		p.storePart("gates", part, v)
		return v
	}
	forget := gate(forgetPart, sigmoid)
	outputGate := gate(outputPart, sigmoid)
	candidate := gate(candidatePart, tanh)
	state := p.mulAdd(forget, p.sub(p.load("previous"), candidate), candidate)
	p.store("state", state)
	p.store("output", p.mul(outputGate, state))
}

func cellBack(p *program) {
	oneLess := func(v value) value { return p.sub(p.number(1), v) }
	forget := p.loadPart("gates", forgetPart)
	outputGate := p.loadPart("gates", outputPart)
	candidate := p.loadPart("gates", candidatePart)
	ofOutput := p.add(p.load("fromAbove"), p.load("fromNext"))
	ofState := p.mulAdd(ofOutput, outputGate, p.load("stateGradient"))
	ofForget := p.mul(ofState, p.sub(p.load("previous"), candidate))
	ofOutputGate := p.mul(ofOutput, p.load("state"))
	ofCandidate := p.mul(ofState, oneLess(forget))
	p.storePart("gates", forgetPart, p.mul(ofForget, p.mul(forget, oneLess(forget))))
	p.storePart("gates", outputPart, p.mul(ofOutputGate, p.mul(outputGate, oneLess(outputGate))))
	p.storePart("gates", candidatePart, p.mul(ofCandidate, oneLess(p.mul(candidate, candidate))))
	p.store("stateGradient", p.mul(ofState, forget))
}

func adam(p *program) {
	// average moves a running average toward x.
	average := func(name, beta string, x value) value {
		v := p.mulAdd(p.scalar(beta), p.sub(p.load(name), x), x)
		p.store(name, v)
		return v
	}
	g := p.load("gradient")
	mean := average("mean", "beta1", g)
	square := average("square", "beta2", p.mul(g, g))
	size := p.add(p.apply(opRoot, square), p.number(adamEpsilon))
	change := p.div(p.mul(mean, p.scalar("rate")), size)
	p.store("weights", p.sub(p.mul(p.load("weights"), p.scalar("keep")), change))
}
