package recipe

import (
	"fmt"
	"strings"

	"treegraft/internal/run"
	"treegraft/internal/syntax/voting"
	"treegraft/lib/stream"
)

// A voter is one source, parsed and aligned with the target's words.
type voter struct {
	*plan
	source, links, words string
	// recut is set if its words are in other sentences than the first source's are, as sentalign leaves them.
	recut bool
}

const (
	// furtherWeight discounts each source after the first. The data cannot show which source was parsed best, and the
	// first is the user's choice and may have a treebank. So one further source does not overrule it, but two do.
	furtherWeight = "0.7"
	// These shares of the sources' weight must be behind a tag and an arc. What only one of many sources says is mostly
	// an error of alignment. Arcs are scarcer, and a parser checks them later.
	leastTagShare, leastArcShare = "0.33", "0.2"
)

// voters puts the first source before the further ones.
func (p *plan) voters(pairs projection, words string, further []voter) []voter {
	first := voter{plan: p, source: pairs.source, links: pairs.links, words: words}
	return append([]voter{first}, further...)
}

// projectTags returns the target with the tags that the sources give it.
func (p *plan) projectTags(voters []voter) (partlyTagged string) {
	var projections []string
	for _, v := range voters {
		own := v.work("partly-tagged.zst")
		v.add(v.over("target", streamingSpeed),
			run.Tool("projdep --project-tags --keep-all").
				Reading("--source", v.source).Reading("--target", v.words).Writing("-o", own).On(v.links))
		projections = append(projections, v.onto(voters[0].words, own))
	}
	if len(voters) == 1 {
		return projections[0]
	}
	partlyTagged = p.work("voted-tags.zst")
	p.vote(projections, leastTagShare, p.work("tag-"+weightsName), partlyTagged)
	return partlyTagged
}

// projectTrees writes the run's projected trees. Each source is projected onto the tagged target in the given way.
// The tagger is for the words that only a further source has.
func (p *plan) projectTrees(voters []voter, tagged, tagger string, project func(v voter, tagged, projected string)) {
	if len(voters) == 1 {
		project(voters[0], tagged, p.work(projectedName))
		return
	}
	var projections []string
	for _, v := range voters {
		ownTagged, own := tagged, v.work("own-projected.zst")
		if v.recut {
			ownTagged = v.work("tagged.zst")
			v.add(v.over("target", streamingSpeed), match(v.words, tagged), keepTags(tagger).Writing("-o", ownTagged))
		}
		project(v, ownTagged, own)
		projections = append(projections, v.onto(voters[0].words, own))
	}
	p.title = "voting among the sources"
	p.vote(projections, leastArcShare, p.result(weightsName), p.work(projectedName))
}

// onto returns a voter's projection in the first source's sentences.
func (v voter) onto(words, projection string) (matched string) {
	if !v.recut {
		return projection
	}
	matched = strings.TrimSuffix(projection, ".zst") + ".matched.zst"
	v.add(v.over("target", streamingSpeed), match(words, projection).Writing("-o", matched))
	return matched
}

func match(sentences, analysis string) run.Command {
	return run.Tool("fmst match").Reading("--onto", sentences).On(analysis)
}

// vote weighs the sources' projections, and merges them.
func (p *plan) vote(projections []string, leastShare, weights, voted string) {
	seconds := float64(len(projections)) * p.over("target", streamingSpeed)
	weigh := run.Tool("fmst weigh")
	for _, source := range p.sources() {
		weigh = weigh.Setting("--name", stream.DisplayName(source))
	}
	p.add(seconds, weigh.Writing("-o", weights).On(projections...))
	discounts := "1" + strings.Repeat(","+furtherWeight, len(p.further))
	p.add(seconds,
		run.Tool("fmst vote").With("--weights", discounts, "--min-share", leastShare).
			Reading("--table", weights).Writing("-o", voted).On(projections...))
}

// rankSources does the steps so far if there has been a vote, and tells the user how its sources compare.
func (p *plan) rankSources() error {
	if len(p.further) == 0 {
		return nil
	}
	if err := p.doSteps(false); err != nil {
		return err
	}
	return p.concludeRanking(p.work(weightsName))
}

// recallRanking repeats in a second round what the full run found.
func (p *plan) recallRanking() {
	if !p.folder.Owns(weightsName) {
		return
	}
	if err := p.concludeRanking(p.folder.Path(weightsName)); err != nil {
		p.console.Warn(fmt.Errorf("the report cannot rank the sources: %w", err))
	}
}

func (p *plan) concludeRanking(weights string) error {
	in, err := stream.Open(stream.Encoding{}, weights)
	if err != nil {
		return err
	}
	defer in.Close()
	table, err := voting.ReadTable(in)
	if err != nil {
		return err
	}
	p.concludef("the sources, by the weight of their votes: %s", table.Ranking())
	return nil
}
