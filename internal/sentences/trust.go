package sentences

// The search must get from start to end, and will pair strangers where that is cheaper than leaving them out.
// Their scores give them away: on average they are below zero, and those of translations well above.

const (
	// doubtCost is how far the scores of some pairs in a row must fall below zero, for each of their two ends
	// that has trusted pairs beyond it, before they are doubted. A whole document needs as much as one end.
	doubtCost = 8
	// worstGain keeps one free translation from casting doubt by itself.
	worstGain = -6
	// leastGain is what the pairs must score on average. It is above zero, since the search picks the luckiest.
	leastGain = 0.5
)

// unpairDoubted returns the path with lone sentences in place of the stretches that do not look like translations.
// It labels the beads as trusted or doubted by the Viterbi algorithm.
func unpairDoubted(path []Bead) (checked []Bead) {
	const trusted, doubted = 0, 1
	score := [2]float32{trusted: 0, doubted: -doubtCost / 2}
	switched := make([][2]bool, len(path))
	for i := range path {
		before := score
		for label := range score {
			if switched[i][label] = before[1-label]-doubtCost > before[label]; switched[i][label] {
				score[label] = before[1-label] - doubtCost
			}
		}
		if path[i].Paired() {
			score[trusted] += max(path[i].gain, worstGain) - leastGain
		}
	}
	label := trusted
	if score[doubted]-doubtCost/2 > score[trusted] {
		label = doubted
	}
	isDoubted := make([]bool, len(path))
	for i := len(path) - 1; i >= 0; i-- {
		isDoubted[i] = label == doubted
		if switched[i][label] {
			label = 1 - label
		}
	}
	for i, b := range path {
		if isDoubted[i] {
			checked = AppendLone(checked, b.From, b.To)
		} else {
			checked = append(checked, b)
		}
	}
	return checked
}

// AppendLone appends a bead for each sentence between two places, first for those of the source.
func AppendLone(path []Bead, from, to [2]int) []Bead {
	for side := range from {
		for from[side] < to[side] {
			b := Bead{From: from}
			from[side]++
			b.To = from
			path = append(path, b)
		}
	}
	return path
}
