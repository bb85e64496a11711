// Convscheme converts trees between annotation schemes, tag sets and formats.
package main

import (
	"errors"
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/scheme"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

type command struct {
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
	Profile      string              `group:"Schemes" placeholder:"NAME|FILE" help:"The tags and labels that mark each construction: ud, penn, stts, alpino, tut or a file (default: whichever built-in one fits)."`

	Projectivize   *tree.Marking `placeholder:"MARKING" help:"Lift non-projective arcs, marked as baseline, head, path or head+path."`
	CoveredRoots   tree.Covered  `placeholder:"none|left|right|head" help:"Attach roots that lie under an arc to this end of the shortest one."`
	Deprojectivize bool          `help:"Undo lifting, as far as the marks allow."`
	MapTags        string        `placeholder:"penn|stts|FILE" help:"Map tags to universal ones, or by a file."`
	Translate      string        `placeholder:"LEXICON" help:"Replace each word by its likeliest translation."`
	Delexicalize   bool          `help:"Write _ for every form and lemma."`
	DropSubtypes   bool          `help:"Cut each label at its colon: nmod:poss becomes nmod."`
	Clear          []string      `enum:"form,lemma,cpostag,postag,feats,head,deps,misc" placeholder:"COLUMN" help:"Empty these columns: form, lemma, cpostag, postag, feats, head, deps, misc."`
	Unattached     string        `enum:",frag,underscore,minus-one" default:"" placeholder:"frag|underscore|minus-one" help:"How to write unknown heads (default: as they came)."`
	Format         string        `enum:",conllx,conllu,text,html" default:"" placeholder:"conllx|conllu|text|html" help:"The output format (default: CoNLL as it came)."`
	cli.Input
	cli.Flags

	profile *scheme.Profile
	tags    scheme.TagMap
	lexicon scheme.Lexicon
}

func (*command) Examples() string {
	return `
convscheme --from ud --to ptb train.conllu > train.ptb.conll
convscheme --determiner dependent --profile danish.profile cdt.conll
convscheme --map-tags penn --delexicalize wsj.conll
convscheme --range 1:50 --format html -o trees.html projected.conll`
}

func (c *command) target() scheme.Scheme {
	return c.To.With(scheme.Scheme{Subordinator: c.Subordinator, Relative: c.Relative, Auxiliary: c.Auxiliary,
		Adposition: c.Adposition, Determiner: c.Determiner, Coordination: c.Coordination})
}

func (c *command) Validate() error {
	if c.From != (scheme.Scheme{}) && c.target() == (scheme.Scheme{}) {
		return errors.New("--from needs --to, or a single rule")
	}
	return nil
}

// loadData reads the profile, tag map and lexicon that are not built in.
func (c *command) loadData(env *cli.Env) (err error) {
	c.profile, c.tags = scheme.BuiltInProfile(c.Profile), scheme.BuiltInTagMap(c.MapTags)
	// All are opened before any is read, since one process may be writing them.
	var in [3]*stream.Reader
	for i, name := range [3]string{c.Profile, c.MapTags, c.Translate} {
		if builtIn := [3]bool{c.profile != nil, c.tags != nil}[i]; name != "" && !builtIn && err == nil {
			in[i], err = env.Open(name)
		}
	}
	if in[0] != nil && err == nil {
		c.profile, err = scheme.ReadProfile(in[0])
	}
	if in[1] != nil && err == nil {
		c.tags, err = scheme.ReadTagMap(in[1])
	}
	if in[2] != nil && err == nil {
		c.lexicon, err = scheme.ReadLexicon(in[2])
	}
	return err
}

func (c *command) Run(env *cli.Env) error {
	in, err := env.OpenSentences(c.Sentences(), c.Files...)
	if err != nil {
		return err
	}
	if err := c.loadData(env); err != nil {
		return err
	}
	if c.Delexicalize {
		c.Clear = append(c.Clear, "form", "lemma")
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	filter := cli.Sentences(in)
	filter.Release = (*conll.Sentence).Release
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) { return c.worker(env) }
	if c.Format == "html" {
		return draw.Page(out, "Trees", func() error { return filter.Run(env, c.Range, out) })
	}
	if err = filter.Run(env, c.Range, out); err == nil && c.Format == "" {
		_, err = out.Write(in.Trailer())
	}
	return err
}

func (c *command) worker(env *cli.Env) func([]byte, *conll.Sentence, int) ([]byte, error) {
	converter := scheme.Converter{From: c.From, To: c.target(), Punctuation: c.Punct, MergeFused: c.MergeFused, Profile: c.profile}
	hasRules := converter.To != scheme.Scheme{} || c.Punct != 0 || c.MergeFused
	return func(dst []byte, s *conll.Sentence, n int) ([]byte, error) {
		if c.Deprojectivize {
			rearrange(s, tree.Lower)
		}
		if hasRules && !converter.Convert(s) && len(s.Words) > 2 && env.Count("left as they were, since no profile fits") {
			env.Warn(s.Position.Errorf("no built-in profile knows these tags or labels; describe them with --profile"))
		}
		if c.DropSubtypes {
			scheme.DropSubtypes(s)
		}
		if c.CoveredRoots != tree.CoveredNone {
			rearrange(s, func(heads []int, labels []string) { tree.Cover(heads, labels, c.CoveredRoots) })
		}
		if c.Projectivize != nil {
			rearrange(s, func(heads []int, labels []string) { tree.Lift(heads, labels, *c.Projectivize) })
		}
		if c.tags != nil {
			if err := c.tags.Apply(s); err != nil {
				return dst, err
			}
		}
		if c.lexicon != nil {
			c.lexicon.Translate(s)
		}
		scheme.Clear(s, c.Clear)
		return c.format(dst, s, n), nil
	}
}

func rearrange(s *conll.Sentence, change func(heads []int, labels []string)) {
	if s.Columns != 6 {
		heads, labels := s.Heads(nil), s.Labels(nil)
		change(heads, labels)
		s.SetTree(heads, labels)
	}
}

var spellings = map[string]conll.Spelling{"frag": conll.AsFrag, "underscore": conll.AsUnderscore, "minus-one": conll.AsMinusOne}

func (c *command) format(dst []byte, s *conll.Sentence, n int) []byte {
	if c.Unattached != "" {
		scheme.Spell(s, spellings[c.Unattached])
	}
	switch c.Format {
	case "text":
		return s.AppendText(dst)
	case "html":
		return draw.AppendTree(dst, n, s)
	case "conllx":
		scheme.ToCoNLLX(s)
	case "conllu":
		scheme.ToCoNLLU(s, n)
	}
	return s.Append(dst)
}

func main() {
	os.Exit(cli.Main("convscheme", "Convert trees between annotation schemes, tag sets and formats.", new(command), os.Args[1:]))
}
