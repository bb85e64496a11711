package main

import (
	"errors"
	"slices"
	"strings"

	"treegraft/internal/syntax/joined"
	"treegraft/internal/tools/survey"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/scheme"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

type convert struct {
	Files []string `arg:"" optional:"" help:"CoNLL or text files (default: standard input)."`
	cli.Streaming

	From         scheme.Scheme       `group:"Schemes" placeholder:"SCHEME" help:"The input's scheme: ptb, tiger, alpino, tut or ud."`
	To           scheme.Scheme       `group:"Schemes" placeholder:"SCHEME" help:"The scheme to convert to."`
	Coordination scheme.Coordination `group:"Schemes" placeholder:"STYLE" help:"1h, ch, ph, ph2, or a scheme's name for its style."`
	Adposition   scheme.Headedness   `group:"Schemes" placeholder:"head|dependent|flat" help:"Where adpositions stand."`
	Determiner   scheme.Headedness   `group:"Schemes" placeholder:"head|dependent" help:"Where determiners stand."`
	Auxiliary    scheme.Headedness   `group:"Schemes" placeholder:"head|dependent" help:"Where auxiliaries stand."`
	Subordinator scheme.Headedness   `group:"Schemes" placeholder:"head|dependent" help:"Where subordinators stand."`
	Relative     scheme.Headedness   `group:"Schemes" placeholder:"head|dependent" help:"Where relative words stand."`
	Punct        scheme.Punctuation  `group:"Schemes" placeholder:"previous|root|phrase" help:"Where punctuation attaches."`
	MergeFused   bool                `group:"Schemes" help:"Make one word of a fused preposition and article."`
	Profile      string              `group:"Schemes" placeholder:"NAME|FILE" help:"The tags and labels that mark each construction: ud, penn, stts, alpino, tut or a file (default: the built-in one that fits the first sentences)."`

	SplitPostpositions string  `placeholder:"TREES" help:"Make words of the postpositions that are written as endings of nouns, as learnt from these trees with UD's tags and labels."`
	SplitShare         float64 `placeholder:"SHARE" default:"1" help:"Do so in only this share of the sentences, chosen at random (default: all)."`

	Projectivize   *tree.Marking `placeholder:"MARKING" help:"Lift non-projective arcs, marked as baseline, head, path or head+path."`
	CoveredRoots   tree.Covered  `placeholder:"none|left|right|head" help:"Attach roots that lie under an arc to this end of the shortest one."`
	Deprojectivize bool          `help:"Undo lifting, as far as the marks allow."`
	MapTags        string        `placeholder:"penn|stts|FILE" help:"Map tags to universal ones, or by a file."`
	Translate      string        `placeholder:"LEXICON" help:"Replace each word by its likeliest translation."`
	Delexicalize   bool          `help:"Write _ for every form and lemma."`
	DropSubtypes   bool          `help:"Cut each label at its colon: nmod:poss becomes nmod."`
	Clear          []string      `enum:"form,lemma,cpostag,postag,tags,feats,head,deps,misc,marks" placeholder:"COLUMN" help:"Empty these columns: form, lemma, cpostag, postag, tags (both), feats, head, deps, misc, or marks (the parser's own, in MISC)."`
	Unattached     string        `enum:",frag,underscore,minus-one" default:"" placeholder:"frag|underscore|minus-one" help:"How to write unknown heads (default: as they came)."`
	Format         string        `enum:",conllx,conllu,text,html" default:"" placeholder:"conllx|conllu|text|html" help:"The output format (default: CoNLL as it came)."`
	cli.Input
	cli.Flags
}

func (*convert) Examples() string {
	return `
convscheme --from ud --to ptb train.conllu > train.ptb.conll
convscheme --determiner dependent --profile danish.profile cdt.conll
convscheme --map-tags penn --delexicalize wsj.conll
convscheme --range 1:50 --format html -o trees.html projected.conll`
}

// target is --to with the single rules laid over it.
func (c *convert) target() scheme.Scheme {
	return c.To.With(scheme.Scheme{
		Subordinator: c.Subordinator,
		Relative:     c.Relative,
		Auxiliary:    c.Auxiliary,
		Adposition:   c.Adposition,
		Determiner:   c.Determiner,
		Coordination: c.Coordination,
	})
}

func (c *convert) Validate() error {
	if c.From != (scheme.Scheme{}) && c.target() == (scheme.Scheme{}) {
		return errors.New("--from needs --to, or a single rule")
	}
	if !(c.SplitShare >= 0 && c.SplitShare <= 1) {
		return errors.New("--split-share takes a number from 0 to 1")
	}
	return nil
}

var spellings = map[string]conll.Spelling{
	"frag":       conll.AsFrag,
	"underscore": conll.AsUnderscore,
	"minus-one":  conll.AsMinusOne,
}

// pipeline is what the flags ask for, without the data that they name.
func (c *convert) pipeline(env *cli.Env) scheme.Pipeline {
	p := scheme.Pipeline{
		Deprojectivize: c.Deprojectivize,
		Converter:      scheme.Converter{From: c.From, To: c.target(), Punctuation: c.Punct, MergeFused: c.MergeFused},
		DropSubtypes:   c.DropSubtypes,
		CoveredRoots:   c.CoveredRoots,
		Projectivize:   c.Projectivize,
		Clear:          c.Clear,
		CoNLLX:         c.Format == "conllx",
		CoNLLU:         c.Format == "conllu",
		Doubt: func(what string, detail error) {
			if first := env.Count(what); first {
				env.Warn(detail)
			}
		},
	}
	if c.Delexicalize {
		p.Clear = append(p.Clear, "form", "lemma")
	}
	if c.Unattached != "" {
		p.Unattached = new(spellings[c.Unattached])
	}
	return p
}

// loadData gives the pipeline its profile, tag map and lexicon.
func (c *convert) loadData(env *cli.Env, p *scheme.Pipeline) (err error) {
	p.Converter.Profile = scheme.BuiltInProfile(c.Profile)
	p.Tags = scheme.BuiltInTagMap(c.MapTags)

	// All the files are opened before any is read, since one process may be writing them.
	open := func(name string, builtIn bool) (in *stream.Reader) {
		if name != "" && !builtIn && err == nil {
			in, err = env.Open(name)
		}
		return in
	}
	profile := open(c.Profile, p.Converter.Profile != nil)
	tags := open(c.MapTags, p.Tags != nil)
	lexicon := open(c.Translate, false)
	if profile != nil && err == nil {
		p.Converter.Profile, err = scheme.ReadProfile(profile)
	}
	if tags != nil && err == nil {
		p.Tags, err = scheme.ReadTagMap(tags)
	}
	if lexicon != nil && err == nil {
		p.Lexicon, err = scheme.ReadLexicon(lexicon)
	}
	return err
}

// learnPostpositions returns nil if there are none to split.
func (c *convert) learnPostpositions(env *cli.Env) (*joined.Postpositions, error) {
	if c.SplitPostpositions == "" {
		env.Unused("without --split-postpositions", "--split-share")
		return nil, nil
	}
	var census joined.Census
	if err := survey.Read(env, c.SplitPostpositions, census.Add); err != nil {
		return nil, err
	}
	postpositions := census.Learn()
	survey.Note(env, postpositions.List(), "joined postpositions")
	return postpositions, nil
}

// warnOfUnusedFlags names the flags whose work another flag undoes or hides.
func (c *convert) warnOfUnusedFlags(env *cli.Env, p *scheme.Pipeline) {
	treeFlags := strings.Fields(`--from --to --coordination --adposition --determiner --auxiliary --subordinator
		--relative --punct --projectivize --covered-roots --deprojectivize --drop-subtypes`)
	switch {
	case c.Format == "text":
		env.Unused("with --format text", append(treeFlags, "--map-tags")...)
	case slices.Contains(p.Clear, "head"):
		env.Unused("with --clear head", treeFlags...)
	case c.From != scheme.Scheme{} && c.From.With(c.target()) == c.From:
		env.NoEffect("--from", "when the scheme to convert to is the same")
	}
	if c.Format == "text" || c.Format == "html" {
		env.Unused("with --format "+c.Format, "--unattached")
	}
	if !p.Converts() {
		env.Unused("without --to or a single rule", "--profile")
	}
	for _, column := range []string{"cpostag", "tags"} {
		if slices.Contains(p.Clear, column) {
			env.Unused("with --clear "+column, "--map-tags")
			break
		}
	}
	if slices.Contains(p.Clear, "form") {
		env.Unused("when the forms are cleared", "--translate")
	}
	if c.Format == "text" && len(c.Clear) > 0 && !slices.Contains(c.Clear, "form") {
		env.NoEffect("--clear", "with --format text, except on forms")
	}
}

// A record is a sentence with the profile to convert it by.
type record struct {
	conll.Sentence
	profile *scheme.Profile
}

func (c *convert) Run(env *cli.Env) error {
	in, err := env.OpenSentences(c.Sentences(), c.Files...)
	if err != nil {
		return err
	}
	pipeline := c.pipeline(env)
	c.warnOfUnusedFlags(env, &pipeline)
	if err := c.loadData(env, &pipeline); err != nil {
		return err
	}
	postpositions, err := c.learnPostpositions(env)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	filter := cli.Filter[record]{
		Read:    reader(in, &pipeline),
		Prepare: func(r *record) error { return cli.Prepare(&r.Sentence) },
		Worker:  func() func([]byte, *record, int) ([]byte, error) { return c.worker(env, pipeline, postpositions) },
		Release: (*record).Release,
	}
	if c.Format == "conllu" {
		return writeTreebank(env, filter, c.Range, out, scheme.Treebank{Doubt: pipeline.Doubt})
	}
	if c.Format == "html" {
		return draw.Page(out, "Trees", func() error { return filter.Run(env, c.Range, out) })
	}
	err = filter.Run(env, c.Range, out)
	if err == nil && c.Format == "" {
		_, err = out.Write(in.Trailer())
	}
	return err
}

// writeTreebank runs the filter, but writes each sentence only after those before it have had their say.
func writeTreebank(env *cli.Env, filter cli.Filter[record], span cli.Range, out *stream.Writer, file scheme.Treebank) error {
	var text []byte
	filter.Release = nil
	filter.Keep = func(r *record, _ []byte) error {
		file.Add(&r.Sentence)
		text = r.Append(text[:0])
		_, err := out.Write(text)
		return err
	}
	return filter.Run(env, span, out)
}

// reader returns a filter's Read. Where a profile is needed and none is given, it guesses one as it goes.
// That happens here, in input order, so that the guess depends on neither --jobs nor --range.
func reader(in *conll.Reader, p *scheme.Pipeline) func(*record) (int, error) {
	profile := p.Converter.Profile
	guessing := p.Converts() && profile == nil
	var guess scheme.ProfileGuess
	return func(r *record) (int, error) {
		words, err := cli.Gather(in, &r.Sentence)
		if err == nil && guessing && !guess.Settled() {
			err = cli.Prepare(&r.Sentence)
			guess.Add(&r.Sentence)
			profile = guess.Profile()
		}
		r.profile = profile
		return words, err
	}
}

func (c *convert) worker(
	env *cli.Env, pipeline scheme.Pipeline, postpositions *joined.Postpositions,
) func([]byte, *record, int) ([]byte, error) {
	return func(dst []byte, r *record, n int) ([]byte, error) {
		if postpositions != nil {
			r.DropEnhanced() // in every sentence, since a file has the graph everywhere or nowhere
			if env.Rand(n).Float64() < c.SplitShare {
				postpositions.Split(&r.Sentence)
			}
		}
		pipeline.Converter.Profile = r.profile
		if err := pipeline.Apply(&r.Sentence, n); err != nil {
			return dst, err
		}
		switch c.Format {
		case "text":
			return r.AppendText(dst), nil
		case "conllu":
			return dst, nil // see writeTreebank
		case "html":
			return draw.AppendTree(dst, n, &r.Sentence), nil
		}
		return r.Append(dst), nil
	}
}
