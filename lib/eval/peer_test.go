package eval

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func oneOf(rng *rand.Rand, choices ...string) string { return choices[rng.IntN(len(choices))] }

// randomAnalysis splits a text into sentences, tokens and words at random, and gives those trees and columns from so few
// choices that two analyses often agree.
func randomAnalysis(rng *rand.Rand, text []string) string {
	var out strings.Builder
	for len(text) > 0 {
		var lines []string // with %s for the head and label
		words := 0
		addWord := func(form string) {
			words++
			lines = append(lines, fmt.Sprintf("%d\t%s\t%s\t%s\t%s\t%s\t%%s\t_\t_", words, form,
				oneOf(rng, "_", "a", "a", "A"), oneOf(rng, "X", "X", "X", "ADP"), oneOf(rng, "_", "_", "x"),
				oneOf(rng, "_", "_", "Typo=Yes", "Case=Nom|Number=Sing", "Number=Sing|Case=Nom|Style=Arch")))
		}
		for len(text) > 0 && (words == 0 || rng.IntN(3) > 0) {
			n := min(len(text), 1+rng.IntN(5)/3)
			token := strings.Join(text[:n], oneOf(rng, "", "", " "))
			text = text[n:]
			if rng.IntN(10) > 0 {
				addWord(token)
				continue
			}
			lines = append(lines, fmt.Sprintf("%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t_", words+1, words+2, token))
			addWord(oneOf(rng, "a", "B"))
			addWord(oneOf(rng, "b", "_"))
		}
		id := 0
		for _, line := range lines {
			if strings.Contains(line, "%s") {
				id++
				arc := fmt.Sprintf("%d\t%s", id-1, oneOf(rng, "obj", "obj:x", "obj", "case", "case:x", "punct"))
				if id == 1 {
					arc = "0\troot"
				}
				line = fmt.Sprintf(line, arc)
			}
			out.WriteString(line + "\n")
		}
		out.WriteString("\n")
	}
	return out.String()
}

// The text is full of what our own matching takes for other spellings: _, invisible marks, and styles of quotes.
func TestEveryRowIsThatOfEvalPy(t *testing.T) {
	rng := kit.Rand(1)
	text := make([]string, 6000)
	for i := range text {
		text[i] = oneOf(rng, "a", "b", "B", "_", "\u200b", "\u00ad", "\u200e", "\ufeff", "'", "’", "&apos;", "é")
	}
	gold, system := randomAnalysis(rng, text), randomAnalysis(rng, text)
	e, err := scoreText(Rules{IgnoreSubtypes: true}, gold, system)
	if err != nil {
		t.Fatal(err)
	}
	got := strings.Split(string(e.Text(false, nil)), "\n")
	want := strings.Split(strings.TrimSpace(kit.UDScores(t, gold, system)), "\n")
	want = slices.DeleteFunc(want, func(row string) bool { return row[0] == 'E' }) // ELAS and EULAS, of enhanced graphs
	for _, row := range want {
		if !slices.Contains(got, row) || strings.Contains(row, " 0.00") {
			t.Errorf("eval.py has the row\n%s\nand we have\n%s", row, strings.Join(got, "\n"))
		}
	}
	if len(want) != 15 {
		t.Errorf("eval.py has printed %q", want)
	}
}

func TestLemmasAndFeaturesOfAResplitText(t *testing.T) {
	file := func(words ...string) string {
		text := ""
		for i, word := range words {
			f := strings.Fields(word)
			text += fmt.Sprintf("%d\t%s\t%s\tX\t_\t%s\t%s\t%s\t_\t_\n", i+1, f[0], f[1], f[2], f[3], f[4])
		}
		return text + "\n"
	}
	gold := file("The the Definite=Def 2 det", "cats cat Number=Plur 3 nsubj", "ran _ Typo=Yes 0 root", "off _ _ 3 advmod")
	system := file("The The _ 2 det", "cats cats Number=Plur 3 nsubj", "ran run _ 0 root", "o _ _ 3 advmod", "ff _ _ 3 advmod")
	e, err := scoreText(Rules{}, gold, system)
	if err != nil {
		t.Fatal(err)
	}
	report, _ := e.JSON(nil)
	// Of 4 and 5 words, "ran" has its lemma, and with "cats" its features. Of 3 and 4 content words, only it is whole.
	for _, want := range []string{`"lemmas":22.22`, `"feats":44.44`, `"alltags":44.44`, `"xpos":66.67`, `"mlas":28.57`, `"blex":28.57`} {
		if !strings.Contains(string(report), want) {
			t.Errorf("no %s in %s", want, report)
		}
	}
	e, _ = scoreText(Rules{}, conllu("a/0/root"), conllu("a/0/root"))
	if text := string(e.Text(false, nil)); strings.Contains(text, "Lemma") {
		t.Errorf("with no lemmas in either file, got\n%s", text)
	}
}
