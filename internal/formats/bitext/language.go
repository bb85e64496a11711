package bitext

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/unicode/norm"
)

// A closeness is how well a file's name for a language fits the one that is wanted. Of several, the closest counts.
type closeness int

const (
	unrelated closeness = iota
	broader             // "pt" for "pt-BR"
	variety             // "pt-BR" for "pt"
	exact
)

// closenessOf compares two language tags, in any case.
func closenessOf(tag, wanted string) closeness {
	tag, wanted = plainTag(tag), plainTag(wanted)
	switch {
	case tag == "" || wanted == "":
		return unrelated
	case tag == wanted:
		return exact
	case strings.HasPrefix(tag, wanted+"-"):
		return variety
	case strings.HasPrefix(wanted, tag+"-"):
		return broader
	}
	return unrelated
}

// plainTag spells "pt_BR" as "pt-br".
func plainTag(tag string) string { return strings.ReplaceAll(strings.ToLower(tag), "_", "-") }

// primaryTag returns "pt" for "pt-BR".
func primaryTag(tag string) string {
	primary, _, _ := strings.Cut(plainTag(tag), "-")
	return primary
}

// closest returns the index of the first of the items that are closest, or -1 if none is at least so close.
func closest[T any](items []T, atLeast closeness, of func(T) closeness) int {
	best := -1
	for i, item := range items {
		if c := of(item); c >= atLeast {
			best, atLeast = i, c+1
		}
	}
	return best
}

// languageCodes gives the code for a language's name, in English or in the language itself, as wordsOf spells it.
// The names are those of Unicode's locale data.
var languageCodes = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	for _, namer := range []display.Namer{display.English.Languages(), display.Self} {
		for _, code := range display.Values.BaseLanguages() {
			name := strings.Join(wordsOf(namer.Name(code)), " ")
			if name != "" && codes[name] == "" {
				codes[name] = code.String()
			}
		}
	}
	return codes
})

// shortestCode returns "de" for "deu", and whatever else it is given as it is.
func shortestCode(code string) string {
	if base, err := language.ParseBase(code); err == nil {
		return base.String()
	}
	return code
}

// wordsOf returns the words of a name in lower case, without the accents and apostrophes that people type in many ways.
func wordsOf(name string) []string {
	bare := strings.Map(func(r rune) rune {
		if unicode.IsMark(r) || strings.ContainsRune("'’ʼ", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	return strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) })
}
