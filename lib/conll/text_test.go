package conll_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// arrivals returns text as a file, as a pipe that has it all at once, and as one that gives a byte at a time.
func arrivals(t *testing.T, text string) []*stream.Reader {
	name := filepath.Join(t.TempDir(), "in")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := stream.Open(stream.Encoding{}, name)
	if err != nil {
		t.Fatal(err)
	}
	slow := stream.NewReader("in", iotest.OneByteReader(strings.NewReader(text)), stream.Encoding{})
	return []*stream.Reader{file, kit.Stream(text), slow}
}

func readAs(in *stream.Reader, format conll.Format) (text, warnings string, err error) {
	r := conll.NewReader(in)
	r.Format = format
	r.Warn = func(warning error) { warnings += warning.Error() }
	all, err := kit.ReadAll(r)
	for _, s := range all {
		text += string(s.AppendText(nil))
	}
	return text, warnings, err
}

func TestOtherFormatsAreNamed(t *testing.T) {
	twice := func(pattern string) string { return rows(pattern) + rows(pattern) }
	for text, want := range map[string]string{
		rows("S~T"):                    "both languages, with a tab",
		rows("N~S~T~0.N"):              "both languages, with a tab",
		"src\ttgt\n" + twice("S~T"):    "both languages, with a tab",
		rows("S ||| T"):                "both languages, with |||",
		bitexts["TMX"]:                 "TMX",
		rows("N~S"):                    "numbered lines, with an ID column",
		rows("doc-N~S"):                "numbered lines, with an ID column",
		rows("N~a.N~S"):                "a table",
		rows(`<seg id="N">S</seg>`):    "XML",
		"<?xml version='1.0'?>\n<a/>":  "XML",
		rows(`{"en": "S", "nl": "T"}`): "JSON",
		twice(`N,"S","T"`):             "CSV",
		twice("S;T"):                   "CSV",

		"\\id MAT\n\\h Matthew\n":                      "a Bible in USFM",
		"\\s Title\n\\p \\v 1 One.\n\\v 2 Two.\n":      "a Bible in USFM",
		"<?xml version='1.0'?>\n<usx version='3.0'>\n": "a Bible in XML",
		"<!-- exported -->\n<tmx>\n":                   "TMX",

		"1. a b\n2. c\n3. d\n4. e\n5. f\n":                    "numbered lines; remove",
		tabs("Bees|NOUN\nhum|VERB\n.|PUNCT\n\nGo|VERB\n"):     "one word to a line",
		tabs("Bees|NOUN|2|nsubj\nhum|VERB|0|root\n"):          "Malt-TAB",
		tabs("Bees|hum\nNOUN|VERB\nnsubj|root\n2|0\n\na|b\n"): "MSTParser",
	} {
		for _, format := range []conll.Format{conll.Detect, conll.CoNLL} {
			for _, in := range arrivals(t, text) {
				_, _, err := readAs(in, format)
				if err == nil || stream.Skippable(err) || !strings.Contains(err.Error(), "in:1: this seems to be "+want) {
					t.Errorf("%q as format %d: got %v, want %s", text, format, err, want)
				}
			}
		}
		if _, _, err := readAs(kit.Stream(text), conll.Text); err != nil {
			t.Errorf("%q is refused although it is said to be text: %v", text, err)
		}
	}
}

func TestOddProseIsStillText(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("<s> bees hum </s>\n", 30),
		strings.Repeat("yes , bees hum\n", 30),
		strings.Repeat("it costs 1,000 crowns\n", 30),
		strings.Repeat("they &apos;re here\n", 30),
		strings.Repeat("bees hum\n", 10) + "a stray\ttab\nand ||| bars\n",
		strings.Repeat(tabs("tabs|between|words\nas|here\nand|here|as|well\n"), 10),
		"\\c is a cedilla in TeX\nand \\v 1 marks a verse\n",
		"1 man came\n2 men came\nand then no more\n4 left\n5 stayed\n",
	} {
		for _, in := range arrivals(t, text) {
			got, warnings, err := readAs(in, conll.Detect)
			if err != nil || warnings != "" || got != strings.ReplaceAll(text, "\t", " ") {
				t.Errorf("%.60q: got %.60q, %v, %s", text, got, err, warnings)
			}
		}
	}
}

func TestAWholeBibleLayout(t *testing.T) {
	blanks := strings.Repeat("\n", 23000)
	got, _, err := readAs(kit.Stream(blanks+"one verse\n<range>\n<range> \nthe next\n"), conll.Detect)
	if err != nil || got != blanks+"one verse\n\n\nthe next\n" {
		t.Errorf("got %q, %v", strings.TrimLeft(got, "\n"), err)
	}
	// The blank lines hide neither another format nor raw text.
	if _, _, err := readAs(kit.Stream(blanks+rows("S~T")), conll.Detect); err == nil {
		t.Error("a bitext is taken as text")
	}
	if _, warnings, _ := readAs(kit.Stream(blanks+rows("S")), conll.Detect); !strings.Contains(warnings, "in:23001: ") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestUntokenizedTextGetsOneWarning(t *testing.T) {
	for line, want := range map[string]string{
		"Bees hum, and owls do not.": "glued",
		"मधुमक्खी गुनगुनाती है।":     "glued",
		"蜜蜂在花园里嗡嗡地叫着":                "no spaces",
		"ผึ้งกำลังบินอยู่ในสวนดอกไม้หลังบ้าน": "no spaces",
		"Dr. Bee hums , e.g. today ...": "",
		"蜜蜂 在 花园 里 叫 。":                 "",
		"&quot; no stops &quot;":        "",
	} {
		for _, lines := range []int{1, 500} {
			_, warnings, err := readAs(kit.Stream(strings.Repeat(line+"\n", lines)), conll.Detect)
			if err != nil || strings.Count(warnings, "ftok") != min(len(want), 1) || !strings.Contains(warnings, want) {
				t.Errorf("%d times %q: got %q, %v", lines, line, warnings, err)
			}
		}
	}
}

func TestRawTextKeepsItsSpacing(t *testing.T) {
	r := conll.NewTextReader(kit.Stream(" Bees  hum, \n"))
	if line, err := r.Line(); string(line) != " Bees  hum, " || err != nil {
		t.Errorf("got %q, %v", line, err)
	}
	if _, err := r.Line(); err != io.EOF {
		t.Errorf("got %v", err)
	}
}

var plus = tabs(`# global.columns = ID FORM UPOS HEAD DEPREL MY:MARK
1-2|Zum|_|_|_|*
1|Zu|ADP|2|case|*
2|dem|DET|0|root|1:x

`)

func TestCoNLLUPlus(t *testing.T) {
	want := tabs(`# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC
1-2|Zum|_|_|_|_|_|_|_|_
1|Zu|_|ADP|_|_|2|case|_|_
2|dem|_|DET|_|_|0|root|_|_

`)
	if got, err := rewrite(plus+want+plus, conll.Detect); err != nil || got != want+want+want {
		t.Errorf("got %v\n%s", err, got)
	}
	if _, warnings, _ := readAs(kit.Stream(plus), conll.CoNLL); !strings.Contains(warnings, "left out: MY:MARK") {
		t.Errorf("got the warnings %q", warnings)
	}
	for _, bad := range []string{plus + tabs("1|a|X\n"), "# global.columns = FORM ID\na\t1\n"} {
		if _, err := rewrite(bad, conll.Detect); err == nil || !strings.Contains(err.Error(), "CoNLL-U Plus") {
			t.Errorf("%q: got %v", bad, err)
		}
	}
}

func TestCensus(t *testing.T) {
	for _, c := range []struct {
		sentence           string
		hasWords, hasTrees bool
	}{
		{"a/X/2/x b/X/0/root c/X/2/x", true, true},
		{"a/X/2/_ b/X/0/_ c/X/2/_", true, true},
		{"a/X/0/root b/X/1/x c/X/2/x", true, true},
		{"a/X b/X _/X", true, true},
		{"a/X/0/root b/X/1/_ c/X/2/_", true, false},
		{"a/X/2/_ b/X/3/_ c/X/0/_", true, false},
		{"a/X/0/root b/X/0/root c/X/0/root", true, false},
		{"_/X/2/x _/X/0/root _/X/2/x", false, true},
	} {
		var census conll.Census
		for range 20 {
			census.Add(kit.Sentence(c.sentence))
		}
		census.Add(kit.Sentence("one/X/2/x good/X/0/root tree/X/2/x"))
		for range 1000 {
			census.Add(kit.Sentence("_/_")) // the empty sentence
		}
		if words, trees := census.CheckWords(), census.CheckTrees(); (words == nil) != c.hasWords || (trees == nil) != c.hasTrees {
			t.Errorf("%s: got %v, and %v", c.sentence, words, trees)
		}
	}
}

func TestNoLineOfUSFMGetsThroughASlowPipe(t *testing.T) {
	for _, in := range arrivals(t, "\\id MAT\n\\c 1\n\\v 1 One.\n") {
		if text, _, err := readAs(in, conll.Detect); text != "" || err == nil {
			t.Errorf("got %q, %v", text, err)
		}
	}
}
