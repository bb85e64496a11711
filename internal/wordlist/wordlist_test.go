package wordlist

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"treegraft/internal/base/spelling"
	"treegraft/internal/base/ud"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

var corpusTags = []string{"DET", "PRON", "NOUN", "ADP"}

func read(text string, tags []string) (*List, error) {
	in := kit.Stream(text)
	defer in.Close()
	return Read(in, tags)
}

// show writes a list as "word=TAG,TAG word=TAG".
func show(l *List) string {
	var entries []string
	for _, word := range l.Words() {
		entries = append(entries, word+"="+strings.Join(l.Allowed(word), ","))
	}
	return strings.Join(entries, " ")
}

func asUTF16(text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

func TestEveryFormThatASpreadsheetSaves(t *testing.T) {
	const want = "das=DET,PRON für=ADP"
	for name, text := range map[string]string{
		"tabs":               "das\tDET PRON\tso, das; ja\nfür\tADP\tfür, dich; ja\n",
		"commas":             "das,DET PRON,\"so, das\"\nfür,ADP,für dich",
		"semicolons":         "das;DET PRON;so, das, ja\r\nfür;ADP;a, b, c\r\n",
		"all quoted":         "\"das\",\"DET PRON\",\"\"\"das\"\"\"\n\"für\",\"ADP\",\"\"\n",
		"header":             "Word\tTags\tExample\ndas\tDET PRON\nfür\tADP\n",
		"title and header":   "My list;made today;\n\nform;UPOS;\ndas;DET PRON;\nfür;ADP;\n",
		"other columns":      "no.,tags,word\n1,DET PRON,das\n2,ADP,für\n",
		"Excel's sep line":   "sep=;\ndas;DET PRON\nfür;ADP\n",
		"byte-order mark":    "\ufeffdas\tDET PRON\nfür\tADP\n",
		"UTF-16":             asUTF16("das\tDET PRON\r\nfür\tADP\r\n"),
		"letter case":        "Das\tdet Pron\nFÜR\tadp\n",
		"decomposed":         "das\tDET PRON\nfu\u0308r\tADP\n",
		"empty rows":         "\n,,\ndas,DET PRON,\n,,\nfür,ADP,\nHaus,,ein Haus\nBaum,_,\n\n",
		"padding":            " das , DET  PRON \n für\u00a0, \"ADP\"\n",
		"tags with commas":   "das\tDET, PRON\nfür\tADP,\n",
		"tags with a slash":  "das\tDET/PRON\nfür\tADP\n",
		"tags in two cells":  "das,DET,PRON\nfür,ADP,x\n",
		"a word twice":       "das\tDET\nfür\tADP\nDas\tPRON DET\n",
		"typed with spaces":  "das DET PRON\nfür ADP\n",
		"one row typed":      "das\tDET PRON\nfür ADP\n",
		"a note of 2 lines":  "das,DET PRON,\"see\nHaus,NOUN\"\nfür,ADP\n",
		"stray quote marks":  "das\tDET PRON\t\"das\nfür\tADP\tfür\"\n",
		"a comment to start": "# checked on Monday\ndas\tDET PRON\nfür\tADP\n",
	} {
		for _, tags := range [][]string{corpusTags, nil} {
			if l, err := read(text, tags); err != nil || show(l) != want || len(l.Warnings) > 0 {
				t.Errorf("%s: got %q, %v", name, show(l), err)
			}
		}
	}
}

func TestAHeaderInAnotherLanguageIsSkippedWithAWarning(t *testing.T) {
	l, err := read("Wort;Wortart\ndas;DET\n", corpusTags)
	if err != nil || show(l) != "das=DET" || !strings.Contains(fmt.Sprint(l.Warnings), "in:1: \"Wortart\"") {
		t.Errorf("got %q, %v", show(l), err)
	}
}

func TestLookingUpIgnoresCaseAndSpelling(t *testing.T) {
	l, err := read("l’\tDET\nτης\tDET\n\"\tPUNCT\nfür\tADP\n\"\tSYM\n", corpusTags)
	if err != nil {
		t.Fatal(err)
	}
	for form, want := range map[string]string{
		"L&apos;": "DET", "ΤΗΣ": "DET", "FU\u0308R": "ADP", "«": "PUNCT SYM", "fur": "",
	} {
		if got := strings.Join(l.Allowed(form), " "); got != want {
			t.Errorf("%s may be %q, want %q", form, got, want)
		}
	}
}

func TestTagsOfAnotherTagSet(t *testing.T) {
	tags := []string{"ART", "$,", "Prep"}
	if l, err := read("der\tart\n,\t$,\nan\tPREP\n", tags); err != nil || show(l) != ",=$, an=Prep der=ART" {
		t.Errorf("got %q, %v", show(l), err)
	}
	if _, err := read("der\tDET\n", tags); err == nil {
		t.Error("a universal tag was taken into another tag set")
	}
	if l, err := read("ach\tINTJ\n", corpusTags); err != nil || !slices.Equal(l.Tags(), []string{"INTJ"}) {
		t.Errorf("a universal tag that the corpus lacks: %q, %v", show(l), err)
	}
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"das\tDET\n\nfür\tPREP\n":               `in:3: unknown tag "PREP" for "für"; the tags are ADJ ADP ADV`,
		"das\tDTE\nfür\tADP\n":                  `in:1: unknown tag "DTE"`,
		"das;DTE\n":                             `in:1: unknown tag "DTE"`,
		"das\tDET\nfür PREP\n":                  `in:2: unknown tag "PREP"`,
		"a,DET,\"two\nlines\"\nb,DET PRNO\n":    `in:3: unknown tag "PRNO"`,
		"das\tDET\n\tADP\n":                     "in:2: tags with no word",
		"1\tdas\t_\tDET\t_\t_\t0\troot\t_\t_\n": "in:1: this seems to be CoNLL",
		"":                                      "in: the list has no word with a tag",
		"das\nfür\n":                            "in: the list has no word with a tag",
		strings.Repeat(strings.Repeat("a", 1<<16)+"\n", 300): "over the limit of 16 MiB",
	} {
		if _, err := read(text, corpusTags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestWordsStayTextAndReadBack(t *testing.T) {
	for word, cell := range map[string]string{
		"=1+1": "'=1+1", "+x": "'+x", "-ko": "'-ko", "@me": "'@me", "'=a": "''=a", "007": "'007", "1/2": "'1/2",
		"2020": "2020", "'s": "'s", `a"b`: `"a""b"`, "a,=1": `"a,=1"`, `=A("x")`: `"'=A(""x"")"`,
	} {
		line := string(Entry{Word: word, Tags: []string{"NOUN"}, Example: word}.Append(nil))
		if line != cell+"\tNOUN\t"+cell+"\n" {
			t.Errorf("%s is written %q", word, line)
		}
		if l, err := read(line, corpusTags); err != nil || show(l) != strings.ToLower(word)+"=NOUN" {
			t.Errorf("%q reads back as %q, %v", line, show(l), err)
		}
	}
	if l, err := read("=1+1\tNOUN\n", corpusTags); err != nil || show(l) != "=1+1=NOUN" {
		t.Errorf("saved without its apostrophe: %q, %v", show(l), err)
	}
}

func TestCommonestWords(t *testing.T) {
	var c Counter
	c.Add(kit.Sentence("Das/PRON ./PUNCT das/X ./PUNCT das/PRON ./PUNCT"))
	c.Add(kit.Sentence(strings.Repeat("das/DET ./PUNCT ", 6) + "a b c Haus/NOUN d e f g h i j Haus"))
	var got []byte
	for _, entry := range c.Commonest(3) {
		got = entry.Append(got)
	}
	const want = "das\tDET PRON\tDas . das . das .\n" +
		"Haus\tNOUN\t… . das . a b c Haus d e f g h i …\n" +
		"a\t\t… das . das . das . a b c Haus d e f …\n"
	if string(got) != want {
		t.Errorf("got\n%s", got)
	}
}

// Any text is refused, or gives a list of known tags that survives being written and read again.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"das\tDET PRON\tx\n", "word;tags\n'=1;noun\n", "\"a\"\"\",DET,\"x\ny\"\n", "\"\tPUNCT\na ADP\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, err := read(text, corpusTags)
		if err != nil {
			return
		}
		for _, tag := range l.Tags() {
			if !ud.IsTag(tag) {
				t.Fatalf("took the tag %q", tag)
			}
		}
		for _, word := range l.Words() {
			isPlain := !strings.ContainsAny(word, "\t\r\n") && word == strings.TrimSpace(word) && spelling.Lower(word) == word
			if !isPlain || word == conll.None {
				continue
			}
			line := Entry{Word: word, Tags: l.Allowed(word)}.Append([]byte("word\ttags\n"))
			again, err := read(string(line), corpusTags)
			if err != nil || !slices.Equal(again.Allowed(word), l.Allowed(word)) {
				t.Fatalf("%q reads back as %q, %v", line, show(again), err)
			}
		}
	})
}
