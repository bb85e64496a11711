package tokenizer

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func wordsOf(tokens []Token) string { return strings.TrimSuffix(string(AppendText(nil, tokens)), "\n") }

// sentencesOf writes the words with " | " between sentences.
func sentencesOf(tokens []Token) string {
	var sentences []string
	start := 0
	for i, token := range tokens {
		if token.EndsSentence {
			sentences = append(sentences, wordsOf(tokens[start:i+1]))
			start = i + 1
		}
	}
	return strings.Join(sentences, " | ")
}

var ruleCases = [][2]string{
	{`"Stop," she said (twice).`, `" Stop , " she said ( twice ) .`},
	{"¿Qué? «Nada».", "¿ Qué ? « Nada » ."},
	{"A well-known, pre- and post-war idea—really.", "A well-known , pre- and post-war idea — really ."},
	{"Tom Sawyer -kirja on hyvä.", "Tom Sawyer -kirja on hyvä ."},
	{"Don't say 'maybe' of the 1980's.", "Don't say ' maybe ' of the 1980's ."},
	{"It cost $1,000.50 (5%) at 10:30 on 9/11/2001.", "It cost $ 1,000.50 ( 5 % ) at 10:30 on 9/11/2001 ."},
	{"Ask AT&T and/or us.", "Ask AT&T and / or us ."},
	{"Il a 10\u00a0000\u00a0euros, non\u202f?", "Il a 10\u00a0000 euros , non ?"},
	{"See (https://a.org/b_(c)?d=1&e), or www.a.org/x.", "See ( https://a.org/b_(c)?d=1&e ) , or www.a.org/x ."},
	{"Mail <j.doe+x@a-b.org>, @jo or #news.", "Mail < j.doe+x@a-b.org > , @jo or #news ."},
	{"Wait... what--no!!! :-) ((so))", "Wait ... what -- no !!! :-) ( ( so ) )"},
	{"&quot;Don&apos;t&quot;, he said.", "&quot; Don&apos;t &quot; , he said ."},
	{"Mrs. J. Roe of the U.S. has pens etc. and ink.", "Mrs. J. Roe of the U.S. has pens etc. and ink ."},
	{"Es ist z. B. am 21. März.", "Es ist z. B. am 21. März ."},
	{"We chose plan B.", "We chose plan B ."},
	{"Go to example.com. That is the end.The next.", "Go to example.com . That is the end . The next ."},
	{"यह हिन्दी है।", "यह हिन्दी है ।"},
	{"क्षमा करें॥", "क्षमा करें ॥"},
	{"من می\u200cخواهم، تو؟", "من می\u200cخواهم ، تو ؟"},
	{"Vie\u0302\u0323t, soft\u00adware, \u200eword.", "Vie\u0302\u0323t , soft\u00adware , \u200eword ."},
	{"ሰላም ነው። Բարեւ։", "ሰላም ነው ። Բարեւ ։"},
	{"Yes👩‍👩‍👧👍🏽🇫🇮🇸🇪!", "Yes 👩‍👩‍👧 👍🏽 🇫🇮 🇸🇪 !"},
	{"我有3个iPad。", "我 有 3 个 iPad 。"},
	{"コーヒーを飲む。", "コーヒー を 飲 む 。"},
	{"น้ำดี", "น้ำ ดี"},
	{"it 's l' eau", "it 's l' eau"},
	{" \t ", ""},
}

func TestRules(t *testing.T) {
	var s Splitter
	for _, c := range ruleCases {
		if got := wordsOf(s.Split(c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
		if again := wordsOf(s.Split(c[1])); again != c[1] {
			t.Errorf("splitting %s again gave %s", c[1], again)
		}
	}
}

func TestTokenizedLinesAreKept(t *testing.T) {
	var s Splitter
	for _, line := range []string{
		"Prof. Roe 's -LRB- and/or -RRB- do n't cost US$ 5 , ok ?",
		"the well @-@ known &apos;cello .",
		"我们 是 学生 。",
		"New\u00a0York , maybe",
	} {
		if got := wordsOf(s.Split(line)); got != line {
			t.Errorf("%s became %s", line, got)
		}
	}
}

func TestSentencesByRule(t *testing.T) {
	var s Splitter
	for text, want := range map[string]string{
		`He left. "Why?" she asked. "Go!" Then he did.`: `He left . | " Why ? " she asked . | " Go ! " | Then he did .`,
		"Dr. J. Roe came (late.) It was 3.5 km.":        "Dr. J. Roe came ( late . ) | It was 3.5 km .",
		"He was 21. Then... well, he left?! Yes":        "He was 21 . | Then ... well , he left ? ! | Yes",
		"all lower here. nothing more":                  "all lower here . | nothing more",

		"वह गया। मैं आया।": "वह गया । | मैं आया ।",
		"他说：“好。”“走！”":      "他 说 ： “ 好 。 ” | “ 走 ！ ”",
	} {
		if got := sentencesOf(s.SplitSentences(text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	endless := strings.Split(sentencesOf(s.SplitSentences(strings.Repeat("a ", MaxSentence+1))), " | ")
	if len(endless) != 2 || endless[1] != "a" {
		t.Errorf("a sentence over the limit was cut into %d, or in the wrong place", len(endless))
	}
}

func TestSurvey(t *testing.T) {
	for text, want := range map[string]bool{
		"One , two .\nThree .\nYahoo! is here , too .": true,
		"One, two.\nThree .":                           false,
		"no punctuation at all":                        true,
		"Il dit (oui) !\nC'est vrai, non ?":            false,
		"我们是学生\n他们不是老师":                                false,
		"我们 是 学生 。":                                    true,
	} {
		var v Survey
		for line := range strings.Lines(text) {
			v.Add(line)
		}
		if v.Tokenized() != want {
			t.Errorf("%q: tokenized is %v", text, !want)
		}
	}
}

// rebuild reads CoNLL-U as its specification says, and returns the line that the tokens and their spacing spell.
func rebuild(t testing.TB, conllu string) string {
	var line strings.Builder
	var pending string
	rangeEnd := 0
	unescape := func(spaces string) string {
		plain, err := strconv.Unquote(`"` + strings.ReplaceAll(spaces, `\s`, " ") + `"`)
		if err != nil {
			t.Fatalf("bad spaces %q", spaces)
		}
		return plain
	}
	for _, row := range strings.Split(strings.TrimSuffix(conllu, "\n\n"), "\n")[1:] {
		columns := strings.Split(row, "\t")
		if len(columns) != 10 || trimSpace(columns[1]) != columns[1] || columns[1] == "" {
			t.Fatalf("bad row %q", row)
		}
		first, last, isRange := strings.Cut(columns[0], "-")
		if id, _ := strconv.Atoi(first); isRange {
			rangeEnd, _ = strconv.Atoi(last)
		} else if id <= rangeEnd {
			continue
		}
		before, after := pending, ""
		pending = " "
		for item := range strings.SplitSeq(columns[9], "|") {
			switch name, value, _ := strings.Cut(item, "="); name {
			case "SpacesBefore":
				before = unescape(value)
			case "SpacesAfter":
				after, pending = unescape(value), ""
			case "SpaceAfter":
				pending = ""
			}
		}
		line.WriteString(before + columns[1] + after)
	}
	return line.String()
}

// checkNothingLost splits a line both ways, and checks that the tokens are all of it.
func checkNothingLost(t testing.TB, s *Splitter, line string) {
	for _, split := range []func(string) []Token{s.Split, s.SplitSentences} {
		tokens := split(line)
		if len(tokens) == 0 {
			if !showsNothing(line) {
				t.Fatalf("%q has no tokens", line)
			}
			return
		}
		if got := rebuild(t, string(AppendCoNLLU(nil, line, tokens))); got != line || !tokens[len(tokens)-1].EndsSentence {
			t.Fatalf("%q came back as %q", line, got)
		}
	}
}

func randomLine(seed int) string {
	parts := strings.Split("a,Ab,U,im,it's,7,42, , , ,  ,\t,\u00a0,\u2028,.,..,-,',\",(,),:,/,@,://,"+
		"&amp;,&,\u0301,\u200d,\u200b,\u200f,ʼ,’,!,|,፡,ལ,་,[,¹,中,文,。,ก,ำ,👍,\xff", ",")
	rng := kit.Rand(seed)
	var line strings.Builder
	for range rng.IntN(14) {
		line.WriteString(parts[rng.IntN(len(parts))])
	}
	return line.String()
}

func TestNoCharacterIsLost(t *testing.T) {
	for _, s := range []*Splitter{{}, {KeepTokens: true}, richModel(t).NewSplitter()} {
		for seed := range 5000 {
			checkNothingLost(t, s, randomLine(seed))
		}
	}
}

func readPassages(t testing.TB, s *Splitter, text string, eachLine bool) (sentences []string, passages []Passage) {
	r := NewPassageReader(kit.Stream(text), s.model.NewSplitter())
	r.EachLine = eachLine
	for {
		p, err := r.Read()
		if err == io.EOF {
			return sentences, passages
		}
		if err != nil {
			t.Skip(err) // the fuzzer's bytes need not be text
		}
		sentences, passages = append(sentences, sentencesOf(s.SplitPassage(p))), append(passages, p)
	}
}

func TestParagraphs(t *testing.T) {
	const text = "\nA title\n\n\nOne wrapped\n line. 中\n文\n"
	for eachLine, want := range map[bool]string{
		false: "A title / One wrapped line . | 中 文",
		true:  "A title / One wrapped / line . | 中 / 文",
	} {
		sentences, passages := readPassages(t, new(Splitter), text, eachLine)
		if got := strings.Join(sentences, " / "); got != want {
			t.Errorf("got %s", got)
		}
		if !eachLine && passages[1].Text != "One wrapped line. 中文" {
			t.Errorf("the lines were joined as %q", passages[1].Text)
		}
	}
}

func TestALongParagraphIsCutBetweenSentences(t *testing.T) {
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "Sentence %d\nends here. ", i)
	}
	var s Splitter
	want := sentencesOf(s.SplitSentences(text.String()))
	for _, layout := range []string{text.String(), strings.ReplaceAll(text.String(), "\n", " ")} {
		sentences, passages := readPassages(t, &s, layout, false)
		if strings.Join(sentences, " | ") != want {
			t.Error("the passages have other sentences than the whole")
		}
		if len(passages) < 3 || passages[0].Continues || !passages[1].Continues {
			t.Errorf("got %d passages, or the wrong ones continue", len(passages))
		}
	}
	sentences, _ := readPassages(t, &s, strings.Repeat("他说好。", 10_000), true)
	if strings.Join(sentences, " | ") != strings.Repeat(" | 他 说 好 。", 10_000)[len(" | "):] {
		t.Error("a long line without spaces was cut inside a sentence")
	}
}

func FuzzSplit(f *testing.F) {
	for _, c := range ruleCases {
		f.Add(c[0])
	}
	splitters := []*Splitter{{}, {KeepTokens: true}, richModel(f).NewSplitter()}
	splitters = append(splitters, richModel(f).With(declare(f, "'!:", "a\n-b")).NewSplitter())
	f.Fuzz(func(t *testing.T, text string) {
		for _, s := range splitters {
			checkNothingLost(t, s, text)
		}
		new(Survey).Add(text)
		readPassages(t, splitters[2], text, false)
	})
}
