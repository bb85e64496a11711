package valid

import (
	"slices"

	"treegraft/internal/base/ud"
)

// This file is UD's rules for all languages, as data. They are those of version 0.2.9 of the udtools package, and
// each has the name that its validator gives it. What the validator only warns of is left out.

var (
	tagNames = [17]string(ud.Tags)
	// relationNames has the universal relations, and the only two subtypes that a rule tells apart.
	relationNames = [39]string(slices.Concat([]string{"csubj:outer", "nsubj:outer"}, ud.Relations))
)

// The relations with a part of their own to play.
var (
	// root is the relation of the word with no head, and of no other.
	root = relationOf("root")
	// punct may not cross another arc.
	punct = relationOf("punct")
	// goeswith joins the later parts of a word that was written with spaces in it to the first part.
	goeswith = relationOf("goeswith")
	// dep says nothing, so it suits any word but punctuation.
	dep = relationOf("dep")
)

// headFirst are the relations whose head comes before the dependent.
var headFirst = relations("conj fixed flat goeswith appos")

// A tagRule says which tags a word with one of some relations may have. The feature ExtPos stands in for the tag.
type tagRule struct {
	name            string
	relations, tags set
	// unlessSplit lifts the rule for a word that has a goeswith dependent.
	unlessSplit bool
}

var tagRules = []tagRule{
	{name: "rel-upos-det", relations: relations("det"), tags: tags("DET PRON")},
	{name: "rel-upos-nummod", relations: relations("nummod"), tags: tags("NUM NOUN SYM")},
	{name: "rel-upos-advmod", relations: relations("advmod"), tags: tags("ADV ADJ CCONJ DET PART SYM"), unlessSplit: true},
	{name: "rel-upos-expl", relations: relations("expl"), tags: tags("PRON DET PART")},
	{name: "rel-upos-aux", relations: relations("aux"), tags: tags("AUX")},
	{name: "rel-upos-cop", relations: relations("cop"), tags: tags("AUX PRON DET SYM")},
	{name: "rel-upos-case", relations: relations("case"), tags: tagsBut("PROPN ADJ PRON DET NUM AUX")},
	{name: "rel-upos-mark", relations: relations("mark"), tags: tagsBut("NOUN PROPN ADJ PRON DET NUM AUX INTJ")},
	{name: "rel-upos-cc", relations: relations("cc"), tags: tagsBut("NOUN PROPN ADJ PRON DET NUM VERB AUX INTJ")},
	{name: "rel-upos-punct", relations: relations("punct"), tags: tags("PUNCT")},
	{name: "upos-rel-punct", relations: below(len(relationNames)) &^ relations("punct root"), tags: tagsBut("PUNCT")},
	{name: "rel-upos-fixed", relations: relations("fixed"), tags: tagsBut("PROPN")},
}

// headTagRules are like tagRules, for the head of a word with one of the relations.
var headTagRules = []tagRule{
	{name: "rel-upos-fixed", relations: relations("fixed"), tags: tagsBut("PROPN")},
}

// laterPartTags are the tags that a goeswith word may have.
var laterPartTags = tags("X")

// A singleRule allows a word only one dependent with any of some relations.
type singleRule struct {
	name      string
	relations set
	// A dependent does not count if its MISC has this key with this value.
	exemptKey, exemptValue string
}

var singleRules = []singleRule{
	{"too-many-subjects", relations("nsubj csubj") &^ relations("nsubj:outer csubj:outer"), "Subject", "Outer"},
	{"too-many-objects", relations("obj"), "", ""},
}

// A leafRule says which dependents a function word may have.
type leafRule struct {
	name                  string
	relations, dependents set
	// ifPossessive are further dependents for a word with Poss=Yes.
	ifPossessive set
	// takesNegation allows a dependent that is a negation.
	takesNegation bool
}

var leafRules = []leafRule{
	{
		name: "leaf-mark-case", relations: relations("mark case"),
		dependents: relations("advmod obl goeswith fixed reparandum conj cc punct"),
	},
	{
		name: "leaf-aux-cop", relations: relations("aux cop"), takesNegation: true,
		dependents: relations("goeswith fixed reparandum conj cc punct"),
	},
	{
		name: "leaf-det", relations: relations("det"), ifPossessive: relations("appos acl nmod"),
		dependents: relations("det case advmod obl clf goeswith fixed flat compound reparandum discourse parataxis " +
			"conj cc punct"),
	},
	{
		name: "leaf-clf", relations: relations("clf"),
		dependents: relations("advmod obl goeswith fixed reparandum conj cc punct"),
	},
	{
		name: "leaf-cc", relations: relations("cc"), takesNegation: true,
		dependents: relations("goeswith fixed reparandum conj punct"),
	},
	{
		name: "leaf-fixed", relations: relations("fixed"), takesNegation: true,
		dependents: relations("goeswith reparandum conj punct"),
	},
	{name: "leaf-goeswith", relations: relations("goeswith"), takesNegation: true},
	{name: "leaf-punct", relations: relations("punct"), dependents: relations("punct")},
}

// A negation has one of these relations and one of these tags, and Polarity=Neg.
var negation = struct{ relations, tags set }{relations("advmod"), tags("PART ADV")}

// nominalRule forbids some dependents under a nominal that is no predicate: a word with one of the tags and one of
// the relations, and with no dependent that marks a clause.
var nominalRule = struct {
	name                                    string
	dependents, tags, relations, clauseMark set
}{
	name:       "obl-should-be-nmod",
	dependents: relations("obl"),
	tags:       tags("NOUN PROPN PRON"),
	relations:  relations("nsubj obj iobj obl vocative dislocated expl nmod"),
	clauseMark: relations("cop nsubj csubj"),
}

// flags are the features of which the rules ask only whether they have one value.
var flags = []struct {
	variable    variable
	name, value string
}{
	{isNegative, "Polarity", "Neg"},
	{isPossessive, "Poss", "Yes"},
	{isTypo, "Typo", "Yes"},
}
