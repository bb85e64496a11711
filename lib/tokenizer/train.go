package tokenizer

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"treegraft/internal/linear/weights"
)

// Options are the settings of Train. The zero value is the default.
type Options struct {
	Epochs int
	Seed   uint64
	// From, if set, is a model to fine-tune on the treebank. It is left as it is, and raw text is not used.
	From *Model
	// Declared overrules what the text suggests, and is kept in the model.
	Declared Declarations
	Log      func(format string, args ...any) // told what was learnt, if set
	Warn     func(error)                      // told if the model will be rough, if set
}

var errRoughWords = errors.New("this script has no spaces, and words that are found from raw text alone are rough; " +
	"give a few hundred sentences that are split into words too, as CoNLL")

const (
	defaultEpochs = 10
	// maxStep bounds the change to one weight from one example, so that a slip in the treebank does little harm.
	maxStep = 0.05
	// cellsPerExample and maxBits size the table of weights. Few examples change any weight, so it stays sparse.
	cellsPerExample, maxBits = 16, 21
)

// Train learns a tokenizer. It completes the spacing of the corpus's sentences.
func Train(c *Corpus, o Options) (*Model, error) {
	if len(c.sentences) == 0 && len(c.lines) == 0 {
		return nil, errors.New("there is nothing to train on; give a treebank, or raw text with --text")
	}
	if o.Log == nil {
		o.Log = func(string, ...any) {}
	}
	if o.Warn == nil {
		o.Warn = func(error) {}
	}
	if c.misfits > 0 {
		o.Warn(fmt.Errorf(`the words of %d sentences do not match their "# text", so it teaches nothing there; `+
			"the first is %.60q", c.misfits, c.firstMisfit))
	}
	if guessed := c.guessSpacing(); guessed > 0 {
		o.Log("%d sentences have no text of their own, so their spacing is guessed", guessed)
	}
	single := make([]goldPassage, len(c.sentences))
	var texts []string
	for i := range c.sentences {
		single[i] = writeOut(c.sentences[i : i+1])
		texts = append(texts, single[i].text)
	}

	m := o.From.With(o.Declared)
	if o.From != nil {
		m.addWords(texts)
	} else {
		all := slices.Concat(c.lines, texts)
		m.learnWriting(all, c.lines, single, !o.Declared.hasLetters)
		m.learnText(all, c.lines, o.Seed)
		if hidesWords(m.NewSplitter(), c.lines) && !showsWords(single) {
			o.Warn(errRoughWords)
		}
	}
	counts := c.counts()
	counts.FineTuned = o.From != nil
	m.trained = append(slices.Clip(m.trained), counts)
	if len(single) > 0 {
		t := trainer{splitter: m.NewSplitter()}
		t.survey(single)
		// Both kinds of input must be learnt: a sentence to a line, and running text.
		for _, p := range single {
			t.addSentence(p)
		}
		for _, p := range c.runningText() {
			t.addParagraph(p)
		}
		m.weights = learn(t.examples, m.weights, cmp.Or(o.Epochs, defaultEpochs), o.Seed)
	}
	o.Log("learnt %d abbreviations from raw text, %d expansions of multiword tokens, and %d runs of unspaced characters",
		len(m.abbreviations), len(m.expansions.all), len(m.runs))
	if len(m.abbreviations) > 0 {
		o.Log("the abbreviations are %s", m.describeAbbreviations())
	}
	for _, conclusion := range m.Conclusions() {
		o.Log("%s", conclusion)
	}
	return m, nil
}

// addWords adds to the vocabulary of a model that is being fine-tuned.
func (m *Model) addWords(lines []string) {
	vocabulary := findVocabulary(m.NewSplitter(), lines)
	maps.Copy(vocabulary, m.vocabulary)
	m.vocabulary = vocabulary
}

// learnText learns what needs no annotation, once the writing system is known.
// all is the raw lines together with the treebank's text.
func (m *Model) learnText(all, raw []string, seed uint64) {
	s := m.NewSplitter()
	m.vocabulary = findVocabulary(s, all)
	m.abbreviations = findAbbreviations(s, raw, m.vocabulary)
	m.writing.lineEnds = learnLineEnds(s, raw, seed)

	var unspaced []uint32
	characters := 0
	for _, line := range all {
		s.scan(line)
		for i := range s.pieces {
			if s.pieces[i].class != character {
				continue
			}
			if !s.continuesStretch(i) {
				unspaced = append(unspaced, gapAtom)
			}
			unspaced = append(unspaced, s.atom(i))
			characters++
		}
	}
	if characters >= fewestCharacters {
		m.runs, m.knowsUnspaced = findRuns(unspaced), true
	}
}

// hidesWords reports whether most of the lines' pieces follow another character with nothing to show if a word ends.
func hidesWords(s *Splitter, lines []string) bool {
	var pieces, hidden int
	for _, line := range sampleOf(lines) {
		s.scan(line)
		pieces += len(s.pieces)
		if s.isTokenized() {
			continue
		}
		s.joinPartedWords()
		for i := range s.pieces {
			hidden += int(bit(s.continuesStretch(i) && !s.pieces[i].isSettled))
		}
	}
	return 2*hidden > pieces
}

// showsWords reports whether a treebank parts any two words of a script without spaces.
func showsWords(treebank []goldPassage) bool {
	var s Splitter
	for _, sentence := range treebank {
		before := none
		for _, token := range sentence.tokens {
			s.scan(token.Form)
			if before == character && s.at(0).class == character {
				return true
			}
			before = s.at(len(s.pieces) - 1).class
		}
	}
	return false
}

// An example is one decision, with the rules' verdict and the treebank's answer.
type example struct {
	keys            []uint32
	verdict, answer bool
}

type trainer struct {
	splitter *Splitter
	examples []example
}

func (t *trainer) add(keys []uint32, verdict, answer bool) {
	t.examples = append(t.examples, example{slices.Clone(keys), verdict, answer})
}

// fit returns the treebank's tokens as the splitter could find them in the text that it has scanned.
// Tokens that meet inside a run of letters, as "do" and "n't" do in some treebanks, become one multiword token.
func (t *trainer) fit(p goldPassage) (tokens []Token) {
	s, i := t.splitter, 0
	wordsOf := func(token Token) []string {
		if token.Words == nil {
			return []string{token.Form}
		}
		return token.Words
	}
	for _, token := range p.tokens {
		for i < len(s.pieces) && int(s.pieces[i].start) < token.Start {
			i++
		}
		if len(tokens) == 0 || i < len(s.pieces) && int(s.pieces[i].start) == token.Start {
			tokens = append(tokens, token)
			continue
		}
		last := &tokens[len(tokens)-1]
		if len(last.Words) <= mostWords { // any more, and it will not be learnt
			last.Words = slices.Concat(wordsOf(*last), wordsOf(token))
		}
		last.Form, last.End, last.EndsSentence = p.text[last.Start:token.End], token.End, token.EndsSentence
	}
	return tokens
}

func (s *Splitter) foldAll(words []string) (folded []string) {
	for _, word := range words {
		folded = append(folded, s.fold(word))
	}
	return folded
}

// survey settles what the model will have to decide: which spaces it may join over, and which expansions exist.
func (t *trainer) survey(sentences []goldPassage) {
	s, m := t.splitter, t.splitter.model
	multiwords, analyses := map[string]bool{}, map[string]bool{}
	var tokens, spacedWords, joinedCharacters int
	for _, p := range sentences {
		s.scan(p.text)
		for _, token := range t.fit(p) {
			form, words := s.fold(token.Form), s.foldAll(token.Words)
			analysis := strings.Join(append([]string{form}, words...), " ")
			analyses[analysis] = true
			if isMultiword(form, words) {
				multiwords[analysis] = true
			}
		}
		for _, token := range p.tokens {
			tokens++
			s.scan(token.Form)
			for i := 1; i < len(s.pieces); i++ {
				switch p := &s.pieces[i]; {
				case p.spaced && p.class == digits:
					m.spacedNumbers = true
				case p.spaced && p.class.isLetters():
					spacedWords++
				case p.class == character:
					joinedCharacters++
				}
			}
		}
	}
	const rare = 200 // what fewer than one token in this many shows is a quirk of the treebank, not of the language
	m.spacedWords = m.spacedWords || spacedWords*rare > tokens
	m.knowsUnspaced = m.knowsUnspaced || joinedCharacters*rare > tokens
	m.expansions = findExpansions(multiwords, m.expansions.all)
	markUsual(&m.expansions, analyses)
}

// markUsual marks the expansions that are right for most of the different tokens that they fit.
// Each analysis is a folded token and its words, if it has several, with spaces between.
func markUsual(index *expansionIndex, analyses map[string]bool) {
	const fewestRight = 3
	right, wrong := map[*expansion]int{}, map[*expansion]int{}
	for analysis := range analyses {
		fields := strings.Split(analysis, " ")
		for _, e := range index.fitting(nil, fields[0]) {
			if slices.Equal(e.apply(fields[0]), fields[1:]) {
				right[e]++
			} else {
				wrong[e]++
			}
		}
	}
	for _, e := range index.all {
		if e.usual && wrong[e] <= right[e] {
			continue // an earlier treebank showed that, and this one does not gainsay it
		}
		e.usual = right[e] > 2*wrong[e] && (e.whole || right[e] >= fewestRight)
	}
}

// addJoins adds an example for each gap between pieces, and leaves the splitter with the treebank's tokens.
// It returns those, in step with the splitter's.
func (t *trainer) addJoins(p goldPassage, running bool) []Token {
	s := t.splitter
	s.running = running
	s.scan(p.text)
	s.applyRules()
	gold := t.fit(p)
	next := 1
	for i := 1; i < len(s.pieces); i++ {
		startsToken := next < len(gold) && gold[next].Start == int(s.pieces[i].start)
		if s.mayJoin(i) {
			t.add(s.joinKeys(i), s.pieces[i].joined, !startsToken)
		}
		s.pieces[i].joined = !startsToken
		next += int(bit(startsToken))
	}
	s.gatherTokens()
	return gold
}

func (t *trainer) addSentence(p goldPassage) {
	s := t.splitter
	for i, token := range t.addJoins(p, false) {
		form, candidates := s.candidates(i)
		for _, e := range candidates {
			t.add(s.expansionKeys(i, form, e), e.usual, slices.Equal(e.apply(form), s.foldAll(token.Words)))
		}
	}
}

func (t *trainer) addParagraph(p goldPassage) {
	s := t.splitter
	gold := t.addJoins(p, true)
	s.findNotes()
	start := 0
	for i := range len(gold) - 1 {
		if s.mayEnd(i) {
			verdict := s.endsByRule(i) || s.endsBare(start, i)
			t.add(s.sentenceKeys(start, i, verdict), verdict, gold[i].EndsSentence)
		}
		if gold[i].EndsSentence {
			start = i + 1
		}
	}
}

// learn runs the passive-aggressive algorithm and averages its weights. An example that the total already gets right
// by as much as the rules' vote changes nothing, so the weights stay 0 wherever the rules agree with the treebank.
// The weights start from the earlier ones, unless those are nil. It shuffles the examples.
func learn(examples []example, earlier *weights.Table, epochs int, seed uint64) *weights.Table {
	learner := weights.NewLearner(1, max(cellsPerExample*len(examples), 1<<16), maxBits)
	if earlier != nil {
		learner.StartFrom(earlier)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for range epochs {
		random.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
		for _, e := range examples {
			direction := vote(e.answer) / ruleVote
			margin := direction * (vote(e.verdict) + learner.Sum(e.keys, 0))
			if margin < ruleVote {
				step := min((ruleVote-margin)/float32(len(e.keys)), maxStep)
				learner.Add(e.keys, 0, direction*step)
			}
			learner.Step()
		}
	}
	return learner.Average()
}
