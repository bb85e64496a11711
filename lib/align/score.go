package align

// Score counts links against gold ones (Och and Ney 2003). Its measures are shares, from 0 to 1.
type Score struct {
	Links, Sure             int
	FoundSure, FoundAllowed int // links among the sure ones, and among the sure and possible ones
}

// Add counts one pair's links. It sorts its arguments.
func (s *Score) Add(gold *Pair, links []Link) {
	allowed, possible := Sort(gold.Forward), Sort(gold.Possible)
	links = Sort(links)
	s.Links += len(links)
	s.Sure += len(allowed) - len(possible)
	for _, l := range links {
		if !has(allowed, l) {
			continue
		}
		s.FoundAllowed++
		if !has(possible, l) {
			s.FoundSure++
		}
	}
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// Precision is the share of links that are sure or possible.
func (s *Score) Precision() float64 { return share(s.FoundAllowed, s.Links) }

// Recall is the share of sure links found.
func (s *Score) Recall() float64 { return share(s.FoundSure, s.Sure) }

// F1 is the harmonic mean of precision and recall.
func (s *Score) F1() float64 {
	if s.FoundAllowed == 0 {
		return 0
	}
	return 2 * s.Precision() * s.Recall() / (s.Precision() + s.Recall())
}

// AER is the alignment error rate.
func (s *Score) AER() float64 { return 1 - share(s.FoundSure+s.FoundAllowed, s.Links+s.Sure) }
