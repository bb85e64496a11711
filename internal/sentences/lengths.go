package sentences

import (
	"math"
	"unicode"
)

// A translation is about as long as its original times some ratio, give or take an amount that grows with the root
// of the length (Gale and Church 1993). The difference follows Student's t here, whose heavy tails forgive a free
// translation. The lengths of strangers follow a gamma distribution, and then so does the sum of several.

// A lengthModel compares lengths once each side's have been multiplied by its scale.
type lengthModel struct {
	scale    [2]float64
	variance float64 // of the difference, for each character
	// The gamma distribution of one sentence's length in characters.
	shape, mean [2]float64
}

const (
	freedom       = 5.0 // of Student's t
	firstVariance = 4
	// padding is added to each length, so that the shortest sentences are not told apart by a letter.
	padding = 3
)

func lengthOf(text string) float32 {
	n := padding
	for _, r := range text {
		if !unicode.IsSpace(r) && !isAccent(r) {
			n++
		}
	}
	return float32(n)
}

func totalLength(sentences []sentence) (sum float64) {
	for i := range sentences {
		sum += float64(sentences[i].length)
	}
	return sum
}

// guessLengths takes the two sides to say the same in all.
func guessLengths(c *corpus) lengthModel {
	m := lengthModel{variance: firstVariance}
	var total [2]float64
	for side := range total {
		n, squares := 0.0, 0.0
		for s := range c.sentences(side) {
			n++
			total[side] += float64(s.length)
			squares += float64(s.length) * float64(s.length)
		}
		total[side] = max(total[side], padding)
		n = max(n, 1)
		mean := total[side] / n
		// A few sentences say little about the spread, so the shape is held to what prose has.
		const leastShape, mostShape = 1.5, 6
		m.mean[side] = mean
		m.shape[side] = min(max(mean*mean/max(squares/n-mean*mean, 1), leastShape), mostShape)
	}
	return m.withRatio(total[Target] / total[Source])
}

// withRatio returns m for translations that are ratio times as long as their originals.
func (m lengthModel) withRatio(ratio float64) lengthModel {
	m.scale = [2]float64{math.Sqrt(ratio), 1 / math.Sqrt(ratio)}
	return m
}

// refit returns m with the ratio and the variance of the beads so far.
func (m lengthModel) refit(c *corpus) lengthModel {
	// The old values count as much as this many beads.
	const inertia = 5
	var lengths [][2]float64
	total := [2]float64{inertia * m.mean[Source], inertia * m.mean[Source] * m.scale[Source] / m.scale[Target]}
	for d, b := range c.beads() {
		if b.teaches() {
			pair := [2]float64{totalLength(d.of(b, Source)), totalLength(d.of(b, Target))}
			lengths = append(lengths, pair)
			total[Source] += pair[Source]
			total[Target] += pair[Target]
		}
	}
	m = m.withRatio(total[Target] / total[Source])
	// These are steps of EM for Student's t, in which outliers count for less.
	const steps, leastVariance = 5, 0.5
	for range steps {
		sum := float64(inertia * firstVariance)
		for _, pair := range lengths {
			square := squareDifference(pair[Source]*m.scale[Source], pair[Target]*m.scale[Target])
			sum += square * (freedom + 1) / (freedom + square/m.variance)
		}
		m.variance = max(sum/float64(inertia+len(lengths)), leastVariance)
	}
	return m
}

// squareDifference is the square of the difference of two scaled lengths, for each character.
func squareDifference(a, b float64) float64 { return 2 * (a - b) * (a - b) / (a + b) }

var logStudentPeak = logGamma((freedom+1)/2) - logGamma(freedom/2) - math.Log(freedom*math.Pi)/2

// match is the log density of one scaled length, given that its sentences translate those of the other.
func (m *lengthModel) match(a, b float64) float32 {
	tail := math.Log(1 + squareDifference(a, b)/(freedom*m.variance))
	return float32(logStudentPeak - (freedom+1)/2*tail - math.Log(m.variance*(a+b)/2)/2)
}

// A run is some sentences in a row, as the length model sees them.
type run struct {
	length float64 // scaled
	// surprise is minus half the log density of that length by chance. A bead's lengths score their match plus the
	// surprise of both runs, which is the mean of the log odds in the two directions.
	surprise float32
}

func (m *lengthModel) run(side int, sentences []sentence) run {
	length := totalLength(sentences) * m.scale[side]
	shape := m.shape[side] * float64(len(sentences))
	unit := m.mean[side] * m.scale[side] / m.shape[side]
	density := (shape-1)*math.Log(length/unit) - length/unit - logGamma(shape)
	// Real text has more freak lengths than the distribution allows for.
	const leastDensity = -6
	return run{length, float32(-(max(density, leastDensity) - math.Log(unit)) / 2)}
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}
