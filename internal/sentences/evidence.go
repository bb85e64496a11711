package sentences

import "math"

// The words of one sentence speak for a run of sentences on the other side as far as the run holds their translations.
// For each word, the odds against chance are
//
//	unexplained + (the sum of its lifts from the run's words) / (the number of those words)
//
// which is 1 on average for a run that is taken at random. This is IBM's model 1, divided by the word's frequency.
// A bead's words score the mean of these log odds in the two directions.

// wordWeight is a little under a half for each direction, since the words are not independent witnesses.
const wordWeight = 0.45

// maxOdds caps what one word can prove. It also keeps the product for maxWords of them within a float64.
const maxOdds = 200

// An evidence holds, for each cell of a band, the log odds of the last sentence before the cell's column,
// given the last one, two and more sentences before its row.
type evidence struct {
	band band
	odds [][maxRun]float32
}

// A weigher works out evidence. It keeps scratch space, so each goroutine needs its own.
type weigher struct {
	// lifts has, for each word, its lift from each of the last sentences, by their number modulo maxRun.
	lifts [][maxRun]float32
}

// weigh returns the evidence of the others for the runs of one side, whose sentences are the band's rows.
func (w *weigher) weigh(l lexicon, side int, own, others []sentence, b *band) evidence {
	e := evidence{band: b.widened(maxRun - 1)}
	e.odds = make([][maxRun]float32, e.band.cells())
	for i := range own {
		if i >= maxRun {
			w.forget(l, side, own, i-maxRun)
		}
		t := &l[own[i].fold][side]
		for _, word := range own[i].words {
			for _, translation := range t.of(word) {
				w.lifts[translation.word][i%maxRun] += translation.lift
			}
		}
		runs := runsUpTo(own, i)
		row := i + 1
		for column := max(e.band.first[row], 1); column <= e.band.last[row]; column++ {
			e.odds[e.band.index(row, column)] = w.odds(&runs, t.unexplained, others[column-1].words)
		}
	}
	for i := max(len(own)-maxRun, 0); i < len(own); i++ {
		w.forget(l, side, own, i)
	}
	return e
}

// forget clears the lifts from sentence i.
func (w *weigher) forget(l lexicon, side int, own []sentence, i int) {
	t := &l[own[i].fold][side]
	for _, word := range own[i].words {
		for _, translation := range t.of(word) {
			w.lifts[translation.word][i%maxRun] = 0
		}
	}
}

// lastRuns describes the runs of one, two and more sentences that end at the same place.
type lastRuns [maxRun]struct {
	slot    int     // in lifts, of the run's first sentence
	perWord float32 // 1 over the number of the run's words
}

func runsUpTo(sentences []sentence, last int) (runs lastRuns) {
	words := 0
	for k := range min(maxRun, last+1) {
		words += len(sentences[last-k].words)
		runs[k].slot, runs[k].perWord = (last-k)%maxRun, 1/float32(max(words, 1))
	}
	return runs
}

// odds returns the log odds of some words for each of the runs.
func (w *weigher) odds(runs *lastRuns, unexplained []float32, words []int32) (odds [maxRun]float32) {
	var products [maxRun]float64
	for k := range products {
		products[k] = 1
	}
	for _, word := range words {
		lifts, alone, lift := &w.lifts[word], unexplained[word], float32(0)
		for k := range runs {
			lift += lifts[runs[k].slot]
			ratio := alone + float32(lift*runs[k].perWord)
			if ratio > maxOdds {
				ratio = maxOdds
			}
			products[k] *= float64(ratio)
		}
	}
	for k, product := range products {
		odds[k] = float32(wordWeight * math.Log(product))
	}
	return odds
}

// of returns the score of the last "others" sentences before a cell's column, given the last "own" before its row.
func (e *evidence) of(row, column, own, others int) (sum float32) {
	last := e.band.index(row, column)
	for k := range others {
		sum += e.odds[last-k][own-1]
	}
	return sum
}
