package eval

import (
	"math"
	"math/rand/v2"

	"treegraft/lib/conll"
)

// meanAndDeviation returns the mean and the sample standard deviation, which is 0 for one value.
func meanAndDeviation(values []float64) (mean, deviation float64) {
	for _, v := range values {
		mean += v
	}
	mean /= float64(len(values))
	for _, v := range values {
		deviation += (v - mean) * (v - mean)
	}
	return mean, math.Sqrt(deviation / float64(max(len(values)-1, 1)))
}

// tTest is Student's two-sided test with pooled variance, for at least three values in all.
// Where neither set varies, t is 0 and p is 1 or 0 as the means agree or not.
func tTest(a, b []float64) (t, p float64, df int) {
	meanA, devA := meanAndDeviation(a)
	meanB, devB := meanAndDeviation(b)
	na, nb := float64(len(a)), float64(len(b))
	df = len(a) + len(b) - 2
	spread := math.Sqrt(((na-1)*devA*devA + (nb-1)*devB*devB) / float64(df) * (1/na + 1/nb))
	if spread < 1e-9 {
		return 0, float64(one(math.Abs(meanA-meanB) < 1e-9)), df
	}
	t = (meanA - meanB) / spread
	// For whole degrees of freedom the distribution is a finite series in the angle.
	angle := math.Atan(math.Abs(t) / math.Sqrt(float64(df)))
	sin, cos := math.Sincos(angle)
	sum, term := 0.0, math.Pow(cos, float64(df%2))
	for k := df % 2; k <= df-2; k += 2 {
		sum += term
		term *= cos * cos * float64(k+1) / float64(k+2)
	}
	if df%2 == 1 {
		return t, max(0, 1-(angle+sin*sum)*2/math.Pi), df
	}
	return t, max(0, 1-sin*sum), df
}

// pairing compares the heads of two systems on the same sentences.
type pairing struct {
	// OnlyFirst and OnlySecond count the words that one system alone has right.
	OnlyFirst, OnlySecond int

	leads []int32 // of the first system, in each sentence that is not a draw
}

// Add counts one sentence.
func (p *pairing) Add(r *Rules, gold, first, second *conll.Sentence) {
	lead := 0
	for i := range gold.Words {
		d := r.word(&gold.Words[i], &first.Words[i]).Heads - r.word(&gold.Words[i], &second.Words[i]).Heads
		p.OnlyFirst += one(d > 0)
		p.OnlySecond += one(d < 0)
		lead += d
	}
	if lead != 0 {
		p.leads = append(p.leads, int32(lead))
	}
}

// mcNemar returns the exact two-sided p-value over words.
func (p *pairing) mcNemar() float64 {
	n := p.OnlyFirst + p.OnlySecond
	logFactorial := func(k int) float64 {
		v, _ := math.Lgamma(float64(k + 1))
		return v
	}
	tail := 0.0
	for k := range min(p.OnlyFirst, p.OnlySecond) + 1 {
		tail += math.Exp(logFactorial(n) - logFactorial(k) - logFactorial(n-k) - float64(n)*math.Ln2)
	}
	return min(1, 2*tail)
}

// randomization returns the two-sided p-value from swapping the systems' sentences at random.
func (p *pairing) randomization(rounds int, rng *rand.Rand) float64 {
	observed, asLarge := max(p.OnlyFirst-p.OnlySecond, p.OnlySecond-p.OnlyFirst), 0
	for range rounds {
		sum, coins := 0, uint64(0)
		for i, lead := range p.leads {
			if i%64 == 0 {
				coins = rng.Uint64()
			}
			sum += int(lead) * (int(coins>>(i%64)&1)*2 - 1)
		}
		asLarge += one(max(sum, -sum) >= observed)
	}
	return float64(asLarge+1) / float64(rounds+1)
}
