package wordlist

import (
	"maps"
	"slices"
	"strings"

	"treegraft/lib/conll"

	"treegraft/internal/base/ud"
)

// A tagSet is the tags that a list may use.
type tagSet struct {
	exact map[string]bool
	upper map[string]string // from a tag in capitals to the tag
	open  bool              // any other tag is taken as it is written
}

// newTagSet takes the given tags. If most of them are universal, it takes the other universal ones too:
// a speaker may well need a tag that projection never gave.
func newTagSet(tags []string) tagSet {
	set := tagSet{exact: map[string]bool{}, upper: map[string]string{}, open: len(tags) == 0}
	universal := 0
	for _, tag := range tags {
		if ud.IsTag(tag) {
			universal++
		}
	}
	if set.open || 2*universal > len(tags) {
		tags = slices.Concat(ud.Tags, tags)
	}
	for _, tag := range tags {
		set.exact[tag] = true
		set.upper[strings.ToUpper(tag)] = tag
	}
	return set
}

// find returns the tag that a name stands for, in any letter case.
func (t tagSet) find(name string) (tag string, known bool) {
	if t.exact[name] {
		return name, true
	}
	tag, known = t.upper[strings.ToUpper(name)]
	return tag, known
}

// parse returns the known tags in a cell, and the names that are not known.
// Spaces part the tags. So do commas, slashes and the like, unless they belong to a tag, as in "$,".
func (t tagSet) parse(cell string) (tags, unknown []string) {
	isSeparator := func(r rune) bool { return strings.ContainsRune(",;/|", r) }
	for field := range strings.FieldsSeq(unprotect(cell)) {
		names := []string{field}
		if _, known := t.find(field); !known {
			names = strings.FieldsFunc(field, isSeparator)
		}
		for _, name := range names {
			tag, known := t.find(name)
			switch {
			case name == conll.None:
			case known:
				tags = append(tags, tag)
			default:
				unknown = append(unknown, name)
			}
		}
	}
	return tags, unknown
}

// fills reports whether a cell holds known tags and nothing else.
func (t tagSet) fills(cell string) bool {
	tags, unknown := t.parse(cell)
	return len(tags) > 0 && len(unknown) == 0
}

// String lists the tags for a message.
func (t tagSet) String() string {
	const most = 80
	tags := slices.Sorted(maps.Keys(t.exact))
	if len(tags) > most {
		tags = append(tags[:most], "...")
	}
	return strings.Join(tags, " ")
}
