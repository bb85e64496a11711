package spelling

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var spellings = []struct{ given, want string }{
	{"", ""},
	{"Dog", "Dog"},
	{"vie\u0323\u0302c", "việc"},
	{"\u1112\u1161\u11ab", "한"},
	{"\u095b", "\u091c\u093c"}, // NFC takes this Devanagari letter apart
	{"&apos;s", "'s"},
	{"&amp;quot;", `"`},
	{"R&amp;D", "R&D"},
	{"R&D;", "R&D;"},
	{"&#91;&#124;&#93;&lt;&gt;", "[|]<>"},
	{"sinh viên", "sinh_viên"},
	{"10\u00a0000", "10_000"},
	{"\ufeffthe", "the"},
	{"Bä\u00adcke\u200br", "Bäcker"},
	{"e\u00ad\u0301", "é"},
	{"\u200b", "\u200b"},
	{"می\u200cروم", "می\u200cروم"},
	{"ന്\u200d", "ന്\u200d"},
	{"l’eau", "l'eau"},
	{"ཁོང་", "ཁོང"},
	{"ቤት፡", "ቤት"},
	{"፡፡", "፡፡"},
	{"„", `"`},
	{"»", `"`},
	{"``", `"`},
	{"''", `"`},
	{"B\xe4r’s", "B\xe4r's"},
	{"\xffe\u0301\xc3", "\xffé\xc3"},
}

func TestNormal(t *testing.T) {
	for _, s := range spellings {
		if got := Normal(s.given); got != s.want || !Same(s.given, s.want) {
			t.Errorf("Normal(%+q) = %+q, want %+q", s.given, got, s.want)
		}
	}
	for _, pair := range [][2]string{{"Dog", "dog"}, {"'", `"`}, {"می\u200cروم", "میروم"}, {"é", "e"}} {
		if Same(pair[0], pair[1]) {
			t.Errorf("%q and %q are different words", pair[0], pair[1])
		}
	}
}

var ordinaryWords = []string{
	"house", "don't", "Bäcker", "дом", "việc", "बड़ा", "வீடா", "বাংলা",
	"房子", "R&D", "a_b",
}

func TestOrdinaryWordsAllocateNothing(t *testing.T) {
	for _, word := range ordinaryWords {
		if n := testing.AllocsPerRun(100, func() { Normal(word) }); n > 0 {
			t.Errorf("%q: %v allocations", word, n)
		}
	}
}

func FuzzNormal(f *testing.F) {
	for _, s := range spellings {
		f.Add(s.given)
	}
	f.Fuzz(func(t *testing.T, word string) {
		normal := Normal(word)
		if (normal == "") != (word == "") {
			t.Fatalf("%+q became %+q", word, normal)
		}
		// Package norm breaks up runs of over 30 combining marks, which no word has.
		if !utf8.ValidString(word) || strings.Contains(norm.NFD.String(normal+word), norm.GraphemeJoiner) {
			return
		}
		for _, other := range []string{normal, strings.ReplaceAll(word, "&", "&amp;")} {
			if got := Normal(other); got != normal {
				t.Fatalf("%+q became %+q, but %+q became %+q", word, normal, other, got)
			}
		}
		if !norm.NFC.IsNormalString(normal) {
			t.Fatalf("%+q became %+q, which is not NFC", word, normal)
		}
	})
}

func BenchmarkNormal(b *testing.B) {
	for _, word := range ordinaryWords {
		b.Run(word, func(b *testing.B) {
			for b.Loop() {
				Normal(word)
			}
		})
	}
}
