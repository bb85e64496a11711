package recipe

// Rough speeds in words a second, on two fast cores. They serve only the estimate that a terminal shows,
// which is scaled by how long the finished steps really took.
const (
	streamingSpeed     = 2e6
	tokenizerSpeed     = 2e5
	alignerSpeed       = 2.5e4
	taggerSpeed        = 2e5
	linearSpeed        = 1.2e4 // in training, all passes together
	parsingSpeed       = 1e5
	encoderSpeed       = 5e3   // a teacher's, for words that it has not read before
	networkSpeed       = 4.5e4 // in training, for each pass
	networkSpeedOnText = 2.8e4 // the same, when it learns from raw text too
)

// over returns the seconds for one input, such as "target", at a speed.
func (p *plan) over(input string, speed float64) float64 {
	return float64(p.facts.count(input+"-words")) / speed
}

// networkSeconds is for a training that makes up to so many passes over an input, or learns from so many words.
func (p *plan) networkSeconds(input string, passes, words, speed float64) float64 {
	onePass := p.over(input, speed)
	return max(min(passes*onePass, words/speed), onePass)
}

// noisySeconds is for training a network on projected trees.
func (p *plan) noisySeconds() float64 {
	const passes, words, costOfMasking = 20, 1e6, 1.7
	seconds := p.networkSeconds("target", passes, words, networkSpeedOnText)
	if p.isThorough() {
		return costOfMasking * seconds
	}
	return seconds
}

// fineTuningSeconds is for fine-tuning a network on the corrections.
func (p *plan) fineTuningSeconds() float64 {
	const passes, words = 40, 4e5
	return p.networkSeconds("gold", passes, words, networkSpeed)
}

// taughtSeconds is for training a network on a teacher's trees for so many words.
func taughtSeconds(words float64) float64 {
	const passes, inAll = 50, 3.5e6
	return min(passes*words, inAll) / networkSpeed
}
