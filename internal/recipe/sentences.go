package recipe

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"treegraft/internal/run"
)

// readSentences learns a tokenizer for each side. It returns, as CoNLL, the two sides and any further target text.
func (p *plan) readSentences() (source, target, moreText string) {
	p.title = "reading the sentences"
	if p.hasSource() {
		source = p.splitSide("source", p.sourceTokenizer())
	}
	tokenizer := p.result(tokenizerName)
	p.publish(baseTokenizerName, tokenizer)
	p.trainTokenizer("target", p.trainTargetTokenizer(tokenizer), p.ifGiven(p.Tagged, taggedCopy), p.goldCopy())
	target = p.splitSide("target", tokenizer)
	if p.Text != "" {
		moreText = p.work("text.words.zst")
		p.add(p.over("text", streamingSpeed),
			run.Tool("ftok split --input-format text --sentences --paragraphs line").
				Reading("--model", tokenizer).On(p.copyOf(textCopy)),
			run.Tool("convscheme --input-format text"),
			run.Tool("fragfilter --max-words 1000").Writing("-o", moreText))
	}
	return source, target, moreText
}

func (p *plan) sourceTokenizer() string {
	if beside := p.tokenizerBesideSourceModel(); beside != "" {
		return beside
	}
	tokenizer := p.result(sourceTokenizerName)
	p.trainTokenizer("source", run.Tool("ftok train").Writing("-m", tokenizer), p.ifGiven(p.Treebank, treebankCopy))
	return tokenizer
}

// tokenizerBesideSourceModel returns the tokenizer that an earlier run left with its source parser, if it is needed.
func (p *plan) tokenizerBesideSourceModel() string {
	if p.SourceModel == "" || p.Treebank != "" {
		return ""
	}
	dir, _ := filepath.Split(p.SourceModel)
	if info, err := os.Stat(dir + sourceTokenizerName); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return dir + sourceTokenizerName
}

// trainTargetTokenizer starts a command with what the user has declared of the target's spelling.
func (p *plan) trainTargetTokenizer(model string) run.Command {
	train := run.Tool("ftok train").Writing("-m", model).Reading("--abbreviations", p.Abbreviations)
	if p.Letters != nil {
		train = train.With("--letters=" + *p.Letters)
	}
	return train
}

// sideCopy is the checked copy of "source" or "target".
func (p *plan) sideCopy(side string) string { return p.copyOf(side + ".zst") }

func (p *plan) isText(side string) bool { return p.facts[side+"-format"] == "text" }

// trainTokenizer completes a command to learn from a side, and from any trees of its language.
func (p *plan) trainTokenizer(side string, train run.Command, trees ...string) {
	if p.isText(side) {
		train = train.With("--input-format", "text").Reading("--text", p.sideCopy(side))
	} else {
		train = train.With("--max-sentences", "20000").On(p.sideCopy(side))
	}
	p.add(p.over(side, tokenizerSpeed), train.On(trees...))
}

// splits reports whether a side's text is to be split into words. Ready links count the words as they are.
func (p *plan) splits(side string) bool {
	wanted := p.Tokenize == "yes" || p.Tokenize == "auto" && !p.facts.holds(side+"-tokenized")
	return wanted && p.isText(side) && p.Forward == ""
}

// splitSide returns a side's words.
func (p *plan) splitSide(side, tokenizer string) (words string) {
	words = p.work(side + ".words.zst")
	seconds := p.over(side, streamingSpeed)
	if p.splits(side) {
		p.console.Logf("tokenizing the %s", p.titled(side))
		p.add(seconds,
			run.Tool("ftok split --input-format text").Reading("--model", tokenizer).On(p.sideCopy(side)),
			bare.With("--input-format", "text").Writing("-o", words))
		return words
	}
	if p.Tokenize == "yes" {
		p.console.Warn(errors.New("--tokenize yes has no effect on CoNLL, or with ready links"))
	}
	p.console.Logf("not tokenizing the %s: its words are taken as they are", p.titled(side))
	p.add(seconds,
		bare.With("--drop-subtypes", "--input-format", p.facts[side+"-format"]).Writing("-o", words).On(p.sideCopy(side)))
	return words
}

// correctTokenizer has a second round's tokenizer learn from the corrections. Like the parser, it starts each time
// from the full run's model, so that a correction which has been taken back leaves no trace.
func (p *plan) correctTokenizer() {
	if !p.folder.Owns(tokenizerName) {
		p.console.Warn(fmt.Errorf("%s is missing or is not the one that induce made, "+
			"so it does not learn from the corrections", p.folder.Path(tokenizerName)))
		return
	}
	base := p.folder.Path(baseTokenizerName)
	if !p.folder.Has(baseTokenizerName) {
		// In a folder of format 1, no round has changed the tokenizer yet. This is published before it is replaced.
		base = p.folder.Path(tokenizerName)
		p.publish(baseTokenizerName, base)
	}
	corrected := p.work("corrected." + tokenizerName)
	p.add(p.over("gold", tokenizerSpeed), p.trainTargetTokenizer(corrected).Reading("--from", base).On(p.goldCopy()))
	p.publish(tokenizerName, corrected)
}
