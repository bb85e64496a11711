package conll_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

func tabs(text string) string { return strings.ReplaceAll(text, "|", "\t") }

var conllu = tabs(`# newdoc

# sent_id = 1
0.1|er|_|PRON|_|_|_|_|3:nsubj|_
1-2|Zum|_|_|_|_|_|_|_|_
1|Zu|zu|ADP|APPR|_|3|case|3:case|_
1.1|x|_|_|_|_|_|_|3:dep|_
2|dem|der|DET|ART|Case=Dat|_|det|_|_
# a stray comment
3|New York|_|PROPN|_|_|0|ROOT|_|SpaceAfter=No
4|#|_|_|SYM|_|0|FRAG|_|_
5|_|_|X|_|_|-1|_|_|_

`)

func rewrite(text string, format conll.Format) (string, error) {
	in := kit.Stream(text)
	defer in.Close()
	r := conll.NewReader(in)
	r.Format, r.Warn = format, func(error) {}
	all, err := kit.ReadAll(r)
	var out []byte
	for _, s := range all {
		out = s.Append(out)
	}
	return string(out) + string(r.Trailer()), err
}

func TestPassesThrough(t *testing.T) {
	for _, text := range []string{conllu, conllu + conllu + "# the end\n", tabs("1|a|_|X|X|_\n\n"), tabs("1|a|_|X|X|_|0|root\n\n")} {
		if got, err := rewrite(text, conll.Detect); err != nil || got != text {
			t.Errorf("%v\n%s", err, got)
		}
	}
}

func TestWhatItReads(t *testing.T) {
	all, _ := kit.ReadAll(conll.NewReader(kit.Stream(conllu)))
	s := all[0]
	if got := fmt.Sprint(s.Heads(nil), s.Words[3].Tag(), s.WordPosition(3)); got != "[-1 3 -1 0 -1 -1]_in:10" {
		t.Errorf("got %s", got)
	}
}

func TestTextThatLooksLikeSomethingElse(t *testing.T) {
	for _, text := range []string{"1 man was hurt on Monday\n", "# tags are in\nthe news\n", "\n\n1\n", "1 a b c d e 7 h\nnext\n", "2-1 3-1\n", "a\tb\n"} {
		r := conll.NewReader(kit.Stream(text))
		r.Format = conll.Detect
		all, err := kit.ReadAll(r)
		var got []byte
		for _, s := range all {
			got = s.AppendText(got)
		}
		if err != nil || string(got) != strings.ReplaceAll(text, "\t", " ") {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestReaderGoesOnAfterABadSentence(t *testing.T) {
	good := tabs("1|a|_|X|X|_|0|root|_|_\n")
	for _, bad := range []string{tabs("1|a|_|X|X|_|1|loop|_|_\n"), good + "2\t\xff\n3\tx\n", "junk\n", good + strings.Repeat("2\tw\n", stream.MaxWords)} {
		r, got := conll.NewReader(kit.Stream(good+"\n"+bad+"\n"+good)), ""
		for err := error(nil); err != io.EOF; {
			err = r.Read(new(conll.Sentence))
			got += fmt.Sprint(stream.Skippable(err), " ")
		}
		if got != "false true false false " {
			t.Errorf("%.40q: errors %s", bad, got)
		}
	}
}

func TestNoAllocationPerWord(t *testing.T) {
	s := kit.Sentence(strings.Repeat("word/NOUN/0/root ", 200))
	r := conll.NewReader(kit.Stream(strings.Repeat(string(s.Append(nil)), 200)))
	if n := testing.AllocsPerRun(150, func() { _ = r.Read(s) }); n > 2 {
		t.Errorf("%v allocations for a sentence", n)
	}
}

// Whatever is accepted has no cycle, and is written in a form that reads back unchanged.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{conllu, "1 a _ X X _ 0 root\n1 b _ X X _ 2 x\n", "plain text\n\n#\n", tabs("1|a||X|||0|r||||\n \n"),
		"ID\tFORM\n", "0-0 1-1\n", plus, "1\tone\n2\ttwo\n", "a,b\nc,d\n", "<?xml?>\n<tmx>\n", "<range>\n"} {
		f.Add(seed, true)
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, detect bool) {
		format := conll.CoNLL
		if detect {
			format = conll.Detect
		}
		once, err := rewrite(text, format)
		if err != nil || strings.ContainsAny(once, "\r\ufeff") { // these mean something at the ends of a line
			return
		}
		if twice, err := rewrite(once, conll.CoNLL); err != nil || twice != once {
			t.Fatalf("%q became %q, %v", once, twice, err)
		}
		all, _ := kit.ReadAll(conll.NewReader(kit.Stream(once)))
		for _, s := range all {
			if !kit.Acyclic(s.Heads(nil)) {
				t.Fatalf("accepted %v", s.Heads(nil))
			}
		}
	})
}
