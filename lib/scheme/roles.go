package scheme

import "slices"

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

// The lists that belong to no one construction.
const (
	glue     roles = 1 << iota // labels that tie a multiword function word together
	ordinary                   // labels with no part in any rule, under which tags alone must not decide
	decisive                   // labels that mark their construction whatever the tag
	conjunctionTag
	conjunctionLabel
	conjunctLabel
	punctuationTag
	punctuationLabel
	relativeClause
	clauseMark // labels of dependents that show their head to be a whole clause
	firstOfConstruction
)

// Each construction has these lists.
const (
	functionTag = iota
	contentTag
	functionLabel   // of the function word as a dependent
	complementLabel // of the content word under the function word
	movingLabel     // of dependents that go with whichever is the head
	lists
)

// listNames are the names of those lists in a profile's keys.
var listNames = [lists]string{"tags", "content", "labels", "complements", "moves"}

// generalKeys are a profile's keys for the other roles.
var generalKeys = map[string]roles{
	"glue":               glue,
	"ordinary":           ordinary,
	"decisive":           decisive,
	"conjunction.tags":   conjunctionTag,
	"conjunction.labels": conjunctionLabel,
	"conjunct.labels":    conjunctLabel,
	"punctuation.tags":   punctuationTag,
	"punctuation.labels": punctuationLabel,
	"relative.clauses":   relativeClause,
	"auxiliary.clauses":  clauseMark,
}

// of is the role for one list of one construction.
func of(construction, list int) roles { return firstOfConstruction << (construction*lists + list) }

// A roleTable is a map from short names, several times as fast as a general one: it is asked twice for every word.
type roleTable [256][]namedRoles

type namedRoles struct {
	name  string
	roles roles
}

// bucket hashes three letters and the length, in the arithmetic of bytes.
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
