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
	const roundingError = 1e-9
	meanA, devA := meanAndDeviation(a)
	meanB, devB := meanAndDeviation(b)
	na, nb := float64(len(a)), float64(len(b))
	df = len(a) + len(b) - 2
	pooledVariance := ((na-1)*devA*devA + (nb-1)*devB*devB) / float64(df)
	standardError := math.Sqrt(pooledVariance * (1/na + 1/nb))
	if standardError < roundingError {
		meansAgree := math.Abs(meanA-meanB) < roundingError
		return 0, float64(one(meansAgree)), df
	}
	t = (meanA - meanB) / standardError
	return t, max(0, 1-studentWithin(math.Abs(t), df)), df
}

// studentWithin is the chance that Student's t lies between -t and t.
// For whole degrees of freedom it is a finite series in the cosine of one angle.
func studentWithin(t float64, df int) float64 {
	angle := math.Atan(t / math.Sqrt(float64(df)))
	sin, cos := math.Sincos(angle)
	firstPower := df % 2
	sum, term := 0.0, math.Pow(cos, float64(firstPower))
	for power := firstPower; power <= df-2; power += 2 {
		sum += term
		term *= cos * cos * float64(power+1) / float64(power+2)
	}
	if df%2 == 1 {
		return (angle + sin*sum) * 2 / math.Pi
	}
	return sin * sum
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
		firstRight := r.scorer().Word(&gold.Words[i], &first.Words[i]).Heads
		secondRight := r.scorer().Word(&gold.Words[i], &second.Words[i]).Heads
		p.OnlyFirst += one(firstRight > secondRight)
		p.OnlySecond += one(secondRight > firstRight)
		lead += firstRight - secondRight
	}
	if lead != 0 {
		p.leads = append(p.leads, int32(lead))
	}
}

// mcNemar returns the exact two-sided p-value over words: the chance that a fair coin,
// thrown for each word that just one system has right, divides them as unevenly.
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
	const coinsPerDraw = 64
	observed := max(p.OnlyFirst-p.OnlySecond, p.OnlySecond-p.OnlyFirst)
	asLarge := 0
	for range rounds {
		var sum int
		var coins uint64
		for i, lead := range p.leads {
			if i%coinsPerDraw == 0 {
				coins = rng.Uint64()
			}
			sign := 2*int(coins&1) - 1 // arithmetic, since a branch on a coin cannot be predicted
			sum += sign * int(lead)
			coins >>= 1
		}
		asLarge += one(max(sum, -sum) >= observed)
	}
	// The observed order counts as one more round, so p is never 0.
	return float64(asLarge+1) / float64(rounds+1)
}
