package eval

import (
	"fmt"
	"io"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// conllu writes sentences that " | " parts, of words form/head/label. An item like "im:2" opens a range of two words.
func conllu(text string) string {
	var out strings.Builder
	for sentence := range strings.SplitSeq(text, " | ") {
		id := 1
		for item := range strings.FieldsSeq(sentence) {
			if form, length, isRange := strings.Cut(item, ":"); isRange && !strings.Contains(item, "/") {
				fmt.Fprintf(&out, "%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t_\n", id, id+int(length[0]-'1'), form)
				continue
			}
			fields := append(strings.Split(strings.ReplaceAll(item, "~", " "), "/"), "_", "_")
			fmt.Fprintf(&out, "%d\t%s\t_\tX\t_\t_\t%s\t%s\t_\t_\n", id, fields[0], fields[1], fields[2])
			id++
		}
		out.WriteString("\n")
	}
	return out.String()
}

func source(file string) Source {
	r := conll.NewReader(kit.Stream(file))
	return func() (*conll.Sentence, error) {
		s := new(conll.Sentence)
		return s, r.Read(s)
	}
}

func scoreText(rules Rules, gold, system string) (*Evaluation, error) {
	e := &Evaluation{Rules: rules, Names: []string{"system"}, Runs: 1}
	return e, e.AddText(1, source(gold), []Source{source(system)})
}

func (a agreement) String() string { return fmt.Sprintf("%d/%d/%d", a.right, a.gold, a.system) }

// The counts are right/gold/system, for tokens, sentences and words.
func TestMatchingWords(t *testing.T) {
	for _, c := range [][3]string{
		{"ab c | d", "a b c d", "2/3/4 0/2/1 2/3/4"},
		{"a | b c | d", "a | b | c d", "4/4/4 1/3/3 4/4/4"},
		{"im:2 in dem Haus", "im Haus", "2/2/2 1/1/1 1/3/2"},
		{"Im:2 In dem Haus", "Im:2 in das Haus", "2/2/2 1/1/1 2/3/3"},
		{"don't:2 do n't", "do n't", "0/1/2 1/1/1 2/2/2"},
		{"xy:2 x y | zw:2 z w", "x yzw:3 y q w", "0/2/2 0/2/1 3/4/4"},
		{"10~000 m", "10 000 m", "1/2/3 1/1/1 1/2/3"},
		{"xy:2 a b | z", "x:2 a b | yz", "0/2/2 0/2/2 2/3/3"},
		{"Sign here _ now", "Sign here_ now", "2/4/3 1/1/1 2/4/3"},
		{"a\u200b b", "a | \u200b b", "1/2/3 0/1/2 1/2/3"},
		// UD's eval.py refuses the rest.
		{"im:2 in dem Haus", "in dem Haus", "2/2/2 1/1/1 3/3/3"},
		{"10~000 m .", "10_000 m.", "1/3/2 1/1/1 1/3/2"},
		{"Việt 's ok .", "Vie\u0302\u0323t&apos;s ok .", "2/4/3 1/1/1 2/4/3"},
		{"a\u00ad b c", "a bc", "1/3/2 1/1/1 1/3/2"},
		{"a | b", "a | _ | b", "2/2/2 2/2/2 2/2/2"},
	} {
		e, err := scoreText(Rules{}, conllu(c[0]), conllu(c[1]))
		if err != nil {
			t.Errorf("%s against %s: %v", c[1], c[0], err)
			continue
		}
		text := e.totals[0].text
		if got := fmt.Sprint(text.tokens, text.sentences, text.words); got != c[2] {
			t.Errorf("%s against %s: got %s", c[1], c[0], got)
		}
	}
}

func TestScoresOfAResplitText(t *testing.T) {
	gold := conllu("The/2/det cat/3/nsubj:x sat/0/root on/5/case mats/3/obl ./3/punct | Go/0/root")
	system := conllu("The/2/det cat/3/nsubj sat/0/root on/6/case ma/6/compound ts/3/obl ./3/obj Go/3/parataxis")
	e, err := scoreText(Rules{IgnoreSubtypes: true}, gold, system)
	if err != nil {
		t.Fatal(err)
	}
	// "on" has an unmatched head, and "Go" one in another sentence. Content words: 4 in gold, 6 in the system.
	report := string(e.Text(true, nil))
	for _, want := range []string{
		"Unlabeled attachment score: 8 / 15 * 100 = 53.33 %",
		"Words      |     75.00 |     85.71 |     80.00 |\n",
		"UAS        |     50.00 |     57.14 |     53.33 |     66.67",
		"LAS        |     37.50 |     42.86 |     40.00 |     50.00",
		"CLAS       |     33.33 |     50.00 |     40.00 |     66.67",
	} {
		if !strings.Contains(report, want) {
			t.Errorf("no %q in\n%s", want, report)
		}
	}
	e, _ = scoreText(Rules{SkipPunctuation: true}, gold, system)
	if got := e.totals[0]; got.Words != 6 || got.system().Words != 7 {
		t.Errorf("without punctuation, gold has %d words and the system %d", got.Words, got.system().Words)
	}
}

func TestDifferentTextsGetNoScore(t *testing.T) {
	for system, want := range map[string]string{
		"a b | x":     `:4: the text goes on with "x" where`,
		"a b":         `ends before "c"`,
		"a b | c | d": `:6: "d" comes after the end`,
		"a bc:3 b c":  "the range 2-4 does not fit",
	} {
		_, err := scoreText(Rules{}, conllu("a b | c"), conllu(system))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", system, err)
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add(conllu("xy:2 x/0/root y/1/obj | zw:2 z w"), conllu("x/2/obj yzw:3 y/0/root q w"))
	f.Add(conllu("Việt 's 10~0"), conllu("Vie\u0302\u0323t&apos;s | _ | 10_0"))
	f.Fuzz(func(t *testing.T, gold, system string) {
		e, err := scoreText(Rules{}, gold, system)
		if err != nil || e.Empty() {
			return
		}
		text := e.totals[0].text
		for _, a := range []agreement{text.tokens, text.sentences, text.words, text.content} {
			if a.right > min(a.gold, a.system) {
				t.Fatalf("got %v", a)
			}
		}
		e.Text(false, nil)
		_ = e.HTML(io.Discard)
	})
}
