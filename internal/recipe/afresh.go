package recipe

import "treegraft/internal/run"

const (
	// taughtAfresh is the number of target sentences from which a new network learns.
	taughtAfresh = 100000
	// freshPasses over the corrections end its training.
	freshPasses = 50
)

// A pupil is a new network that learns from the trees of a corrected parser.
type pupil struct {
	name  string  // starts the names of its files
	title string  // of its steps
	wide  bool    // whether it has fnet's wide shape
	cost  float64 // its time, against the usual network's
}

var (
	usualPupil = pupil{name: "fresh", title: "training a new fnet on the corrected parser's trees", cost: 1}
	widePupil  = pupil{name: "wide", title: "training a wide fnet, to make better trees", wide: true, cost: 1.6}
)

// learnAfresh returns a network that has never learnt the mistakes which the corrections mended.
// It takes as long as the first network did, so a second round goes without.
//
// A wide network learns more, but is larger and slower than a user wants. So it only makes the trees for one of the usual size.
func (p *plan) learnAfresh(pairs projection, corrected string) (parser string) {
	if p.isThorough() {
		corrected = p.trainPupil(widePupil, pairs, corrected)
	}
	return p.trainPupil(usualPupil, pairs, corrected)
}

// trainPupil has a new network learn a corrected parser's trees for the target, and last the corrected trees.
func (p *plan) trainPupil(u pupil, pairs projection, corrected string) (parser string) {
	p.title = u.title
	first := p.work(u.name + ".1.model")
	parser = p.work(u.name + "." + parserName)
	trees := p.projectAgain(u.name, pairs, sureOf(corrected), p.facts.holds("gold-tags-match"), taughtAfresh)
	if p.isThorough() {
		trees = p.keepConventions(u.name, trees)
	}
	p.add(u.cost*p.noisySeconds(),
		run.Tool("fnet train --noisy").WithIf(p.isThorough(), "--mask-words").WithIf(u.wide, "--wide").
			Reading("--text", pairs.target).Writing("-m", first).On(trees, p.goldCopy()))
	p.add(u.cost*freshPasses*p.over("gold", networkSpeed),
		swapping(first, freshPasses).Writing("-m", parser).On(p.goldCopy()))
	return parser
}

// keepConventions takes from some trees the habits of projection that the corrections contradict.
// Otherwise each network would hand them on to the next.
func (p *plan) keepConventions(name, trees string) (kept string) {
	kept = p.work(name + ".kept.zst")
	p.add(2*p.sentenceSeconds(taughtAfresh, streamingSpeed),
		run.Tool("fragfilter").Reading("--conventions", p.goldCopy()).Reading("--census", trees).Writing("-o", kept).On(trees))
	return kept
}
