package scheme

import (
	"slices"
	"strings"
	"sync"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// A Profile says which tags and labels mark each construction; docs/convscheme.md gives its format.
type Profile struct {
	tags, labels  roleTable
	first         map[roles]string // the label that rules write for a role
	relativeFeats []string
	contentOrder  [constructions][]string // the content word's tags, likeliest first
}

// ReadProfile reads lines of a key and its values.
func ReadProfile(in *stream.Reader) (*Profile, error) {
	const advice = `write lines such as "determiner.tags DT PDT"`
	p := &Profile{first: map[roles]string{}}
	err := eachLine(in, func(line string) error {
		f := stream.Fields(nil, line)
		if strings.HasPrefix(f[0], "#") || p.set(f[0], f[1:]) {
			return nil
		}
		return in.Position().Fatalf("%.40q is not a profile's key with values; %s", line, advice)
	})
	if err == nil && len(p.first) == 0 {
		err = in.Position().Fatalf("the profile is empty; %s", advice)
	}
	return p, err
}

// set adds the values to the list that key names, and reports whether there is such a list and a value.
func (p *Profile) set(key string, values []string) bool {
	if len(values) == 0 {
		return false
	}
	if key == "relative.feats" {
		p.relativeFeats = append(p.relativeFeats, values...)
		return true
	}
	role := generalKeys[key]
	name, listName, _ := strings.Cut(key, ".")
	construction, list := slices.Index(constructionNames[:], name), slices.Index(listNames[:], listName)
	if construction >= 0 && list >= 0 {
		role = of(construction, list)
		if list == contentTag {
			p.contentOrder[construction] = append(p.contentOrder[construction], values...)
		}
	}
	if role == 0 {
		return false
	}
	table := &p.labels
	if list == functionTag || list == contentTag {
		table = &p.tags
	}
	for _, value := range values {
		table.add(value, role)
	}
	if p.first[role] == "" {
		p.first[role] = values[0]
	}
	return true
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

// tagRoles tries the tag, and then a POSTAG that says more.
func (p *Profile) tagRoles(w *conll.Word) roles {
	if r := p.tags.find(w.Tag()); r != 0 || !w.HasFineTag() {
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
