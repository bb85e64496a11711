package encoded

import (
	"math"

	"treegraft/internal/model"
)

// Statistics say how to standardize vectors. Much of what a multilingual encoder says of a word is which language
// it is in, and that is the same for all the words. Taking away the language's mean, and dividing by
// its deviation, leaves what languages have in common.
//
// A sentence is itself a small sample of its language. So its words are centred on a mean of their
// own and of Mean, in which Mean counts as Weight words. That needs no knowledge of the language.
type Statistics struct {
	// Mean and Scale have a number for each dimension. Scale is one over the deviation.
	Mean, Scale []float32
	Weight      float32
}

// Moments gathers the mean and variance of vectors. The zero value is empty.
type Moments struct {
	words         float64
	sums, squares []float64
}

func (m *Moments) add(vector row) {
	if m.sums == nil {
		width := len(vector.steps) / stepBytes
		m.sums, m.squares = make([]float64, width), make([]float64, width)
	}
	m.words++
	for i := range m.sums {
		x := float64(vector.at(i))
		m.sums[i] += x
		m.squares[i] += x * x
	}
}

// Words is the number of vectors.
func (m *Moments) Words() int { return int(m.words) }

func (m *Moments) mean(i int) float64 { return m.sums[i] / m.words }

// scatter is the sum of the squared distances from the mean.
func (m *Moments) scatter(i int) float64 { return max(0, m.squares[i]-m.sums[i]*m.mean(i)) }

// scaleFor keeps a dimension that hardly varies from being blown up.
func scaleFor(variance float64) float32 {
	const leastVariance = 1e-6
	return float32(1 / math.Sqrt(variance+leastVariance))
}

// Pool returns statistics for a text in any language: the mean of some languages, and the deviation within them.
func Pool(languages []*Moments, weight float32) *Statistics {
	width := len(languages[0].sums)
	s := &Statistics{Mean: make([]float32, width), Scale: make([]float32, width), Weight: weight}
	for i := range width {
		var words, sum, scatter float64
		for _, m := range languages {
			words, sum, scatter = words+m.words, sum+m.sums[i], scatter+m.scatter(i)
		}
		s.Mean[i], s.Scale[i] = float32(sum/words), scaleFor(scatter/words)
	}
	return s
}

// AdaptedTo returns the statistics of one language. A short text shows little of its deviation, so that leans on s.
func (s *Statistics) AdaptedTo(m *Moments, weight float32) *Statistics {
	const priorWords = 100
	adapted := &Statistics{Mean: make([]float32, len(s.Mean)), Scale: make([]float32, len(s.Mean)), Weight: weight}
	for i, scale := range s.Scale {
		priorScatter := priorWords / float64(scale*scale)
		adapted.Mean[i] = float32(m.mean(i))
		adapted.Scale[i] = scaleFor((m.scatter(i) + priorScatter) / (m.words + priorWords))
	}
	return adapted
}

// Encode writes the statistics.
func (s *Statistics) Encode(e *model.Encoder) {
	e.Float(s.Weight)
	e.Int(len(s.Mean))
	for i := range s.Mean {
		e.Float(s.Mean[i])
		e.Float(s.Scale[i])
	}
}

// DecodeStatistics reads what Encode wrote.
func DecodeStatistics(d *model.Decoder) *Statistics {
	const dimensionBytes = 8
	s := &Statistics{Weight: d.Float()}
	for range d.Count(dimensionBytes) {
		mean, scale := d.Float(), d.Float()
		s.Mean, s.Scale = append(s.Mean, mean), append(s.Scale, scale)
		d.Require(scale > 0)
	}
	d.Require(s.Weight > 0 && len(s.Mean) > 0)
	return s
}
