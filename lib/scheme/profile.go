package scheme

import (
	"slices"
	"strings"
	"sync"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// The constructions in which a function word may be the head, from the outermost in.
const (
	subordinator = iota
	relative
	auxiliary
	adposition
	determiner
	constructions
)

var constructionNames = [constructions]string{"subordinator", "relative", "auxiliary", "adposition", "determiner"}

// A role is one of a profile's lists, as a bit; roles is a set of them.
type roles uint64

const (
	glue roles = 1 << iota
	ordinary
	decisive
	conjunctionTag
	conjunctionLabel
	conjunctLabel
	punctuationTag
	punctuationLabel
	relativeClause
	firstOfConstruction
)

// Each construction has these lists.
const (
	functionTag = iota
	contentTag
	functionLabel
	complementLabel
	movingLabel
	lists
)

func of(construction, list int) roles { return firstOfConstruction << (construction*lists + list) }

// A roleTable is a map from short names, several times as fast as a general one: it is asked twice for every word.
type roleTable [256][]namedRoles

type namedRoles struct {
	name  string
	roles roles
}

func (t *roleTable) bucket(name string) *[]namedRoles {
	if name == "" {
		return &t[0]
	}
	return &t[name[0]*31+name[len(name)/2]*7+name[len(name)-1]+byte(len(name))*17]
}

func (t *roleTable) add(name string, r roles) {
	b := t.bucket(name)
	if i := slices.IndexFunc(*b, func(e namedRoles) bool { return e.name == name }); i >= 0 {
		(*b)[i].roles |= r
	} else {
		*b = append(*b, namedRoles{name, r})
	}
}

func (t *roleTable) find(name string) roles {
	for _, e := range *t.bucket(name) {
		if e.name == name {
			return e.roles
		}
	}
	return 0
}

// A Profile says which tags and labels mark each construction; docs/convscheme.md gives its format.
type Profile struct {
	tags, labels  roleTable
	first         map[roles]string // the label that rules write for a role
	relativeFeats []string
	contentOrder  [constructions][]string
}

// ReadProfile reads lines of a key and its values.
func ReadProfile(in *stream.Reader) (*Profile, error) {
	p := &Profile{first: map[roles]string{}}
	err := eachLine(in, func(line string) error {
		f := stream.Fields(nil, line)
		if strings.HasPrefix(f[0], "#") || p.set(f[0], f[1:]) {
			return nil
		}
		return in.Position().Fatalf("%.40q is not a profile's key with values; write lines such as \"determiner.tags DT PDT\"", line)
	})
	if err == nil && len(p.first) == 0 {
		err = in.Position().Fatalf("the profile is empty; write lines such as \"determiner.tags DT PDT\"")
	}
	return p, err
}

func (p *Profile) set(key string, values []string) bool {
	role := map[string]roles{
		"glue": glue, "ordinary": ordinary, "decisive": decisive, "conjunction.tags": conjunctionTag, "conjunction.labels": conjunctionLabel, "conjunct.labels": conjunctLabel,
		"punctuation.tags": punctuationTag, "punctuation.labels": punctuationLabel, "relative.clauses": relativeClause,
	}[key]
	name, list, _ := strings.Cut(key, ".")
	c, l := slices.Index(constructionNames[:], name), slices.Index([]string{"tags", "content", "labels", "complements", "moves"}, list)
	if c >= 0 && l >= 0 {
		if role = of(c, l); l == contentTag {
			p.contentOrder[c] = append(p.contentOrder[c], values...)
		}
	}
	if key == "relative.feats" {
		p.relativeFeats = append(p.relativeFeats, values...)
		return len(values) > 0
	}
	into := &p.labels
	if list == "tags" || list == "content" {
		into = &p.tags
	}
	for _, v := range values {
		if into.add(v, role); p.first[role] == "" {
			p.first[role] = v
		}
	}
	return role != 0 && len(values) > 0
}

// labelRoles tries the whole label, and then the part before a colon.
func (p *Profile) labelRoles(label string) roles {
	r := p.labels.find(label)
	if r == 0 {
		if base, _, ok := strings.Cut(label, ":"); ok {
			return p.labels.find(base)
		}
	}
	return r
}

func (p *Profile) tagRoles(w *conll.Word) roles {
	if r := p.tags.find(w.CPOS); r != 0 || w.POS == w.CPOS {
		return r
	}
	return p.tags.find(w.POS)
}

var profileNames = []string{"ud", "penn", "stts", "alpino", "tut"}

var builtInProfiles = sync.OnceValue(func() (all []*Profile) {
	for _, name := range profileNames {
		p, err := ReadProfile(openBuiltIn("profiles/" + name + ".profile"))
		if err != nil {
			panic(err) // the files are part of the program
		}
		all = append(all, p)
	}
	return all
})

// BuiltInProfile returns the profile ud, penn, stts, alpino or tut, or nil.
func BuiltInProfile(name string) *Profile {
	if i := slices.Index(profileNames, name); i >= 0 {
		return builtInProfiles()[i]
	}
	return nil
}

// fittingProfile returns the built-in profile that knows the most of a sentence's
// first tags and labels, or nil. The scheme cannot tell: a converted treebank keeps its own.
func fittingProfile(s *conll.Sentence) (best *Profile) {
	most := 0
	for _, p := range builtInProfiles() {
		known, asked := 0, 0
		for i := range s.Words[:min(len(s.Words), 12)] {
			for _, r := range [2]roles{p.tagRoles(&s.Words[i]), p.labelRoles(s.Words[i].Label)} {
				if asked++; r != 0 {
					known++
				}
			}
		}
		if known > most {
			best, most = p, known
		}
		if 3*known > 2*asked {
			break
		}
	}
	return best
}
