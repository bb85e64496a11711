package tokenizer

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// treebank writes CoNLL-U from sentences in which "+" parts tokens that have no space between them,
// "token=word=word" is a multiword token, and "_" is a space inside a token.
func treebank(sentences ...string) string {
	var out strings.Builder
	for _, sentence := range sentences {
		var text string
		var tokens []Token
		for chunk := range strings.FieldsSeq(sentence) {
			for item := range strings.SplitSeq(chunk, "+") {
				fields := strings.Split(strings.ReplaceAll(item, "_", " "), "=")
				token := Token{Form: fields[0], Start: len(text), End: len(text) + len(fields[0])}
				if len(fields) > 1 {
					token.Words = fields[1:]
				}
				tokens, text = append(tokens, token), text+token.Form
			}
			text += " "
		}
		out.Write(AppendCoNLLU(nil, strings.TrimSpace(text), tokens))
	}
	return out.String()
}

// without drops the comments, and for CoNLL-X the spacing too.
func without(conllu string, dropSpacing bool) string {
	var out strings.Builder
	for line := range strings.Lines(conllu) {
		if dropSpacing {
			line = strings.Replace(line, "SpaceAfter=No", "_", 1)
		}
		if line[0] != '#' {
			out.WriteString(line)
		}
	}
	return out.String()
}

func saved(t testing.TB, m *Model) []byte {
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// trained returns a model that has been through its file.
func trained(t testing.TB, conllu string, raw ...string) *Model {
	return trainedWith(t, Options{}, conllu, raw...)
}

func trainedWith(t testing.TB, o Options, conllu string, raw ...string) *Model {
	reader := conll.NewReader(kit.Stream(conllu))
	sentences, err := kit.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	var c Corpus
	for _, s := range sentences {
		c.Add(s)
	}
	for _, line := range raw {
		c.AddText(line)
	}
	m, err := Train(&c, o)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := Load(bytes.NewReader(saved(t, m)))
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

var (
	hyphenated = []string{
		"A red+-+hot pan+.", "The man+-+made lake is ice+-+cold+.", "It is sky+-+high+, or knee+-+deep+.",
	}
	contracted = []string{
		"Er ist im=in=dem Haus+.", "Im=In=dem Wald ist Tim+.", "Wir sind im=in=dem Bus+.",
		"Tom's=Tom='s dog sat+.", "The cat's=cat='s toy fell+.", "Ann's=Ann='s car and Joe's=Joe='s van left+.",
		"Voy a dárselo=dar=se=lo hoy+.", "Quiere tomárselo=tomar=se=lo ya+.", "Puede llevárselo=llevar=se=lo mañana+.",
	}
	spacedNumbers = []string{"Yli 10_000 tuli+.", "Noin 5_000 ja 70_000 meni+.", "Vuonna 1999 12 tuli+."}
)

// richModel has something in every part.
func richModel(t testing.TB) *Model {
	sentences := slices.Concat(hyphenated, contracted, spacedNumbers)
	sentences = append(sentences, "Hà_Nội là thủ_đô+.", "中文+好+。")
	m := trained(t, treebank(sentences...), "Ask Prof. Roe", "Ask Prof. Doe", "Ask Prof. Poe")
	var s Splitter
	s.scan("中文")
	a, b := s.atom(0), s.atom(1)
	m.runs = findRuns([]uint32{a, b, gapAtom, a, b, a, gapAtom, b, a, b})
	return m
}

func expect(t *testing.T, m *Model, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := wordsOf(m.NewSplitter().Split(text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestATreebankOverrulesTheRules(t *testing.T) {
	conllu := treebank(hyphenated...)
	textAlone := strings.ReplaceAll(conllu, "SpaceAfter=No", "_")
	for _, form := range []string{conllu, without(conllu, false), without(conllu, true), textAlone} {
		expect(t, trained(t, form), map[string]string{
			"A snow-white cat, at www.a-b.org.": "A snow - white cat , at www.a-b.org .",
		})
	}
	expect(t, trained(t, treebank(spacedNumbers...)), map[string]string{
		"Se oli 30 000 vuonna 2001 13.": "Se oli 30_000 vuonna 2001 13 .",
	})
	expect(t, trained(t, treebank("Hà_Nội là thủ_đô+.", "Tôi ở thủ_đô lâu+.")), map[string]string{
		"Tôi ở Hà Nội.": "Tôi ở Hà_Nội .",
	})
}

// A few sentences that disagree with the rules about hyphens must change nothing else.
func TestASmallTreebankLeavesTheOtherRulesAlone(t *testing.T) {
	s := trained(t, treebank(hyphenated...)).NewSplitter()
	for _, c := range ruleCases {
		if got := wordsOf(s.Split(c[0])); got != c[1] && !strings.Contains(c[0], "-") {
			t.Errorf("%s became %s", c[1], got)
		}
	}
}

func TestMultiwordTokens(t *testing.T) {
	m := trained(t, treebank(contracted...))
	expect(t, m, map[string]string{
		"Im Heim ist Tim im Bett.": "In dem Heim ist Tim in dem Bett .",
		"IM HAUS":                  "IN DEM HAUS",
		"The fox’s den.":           "The fox ’s den .",
		"Bob&apos;s den.":          "Bob &apos;s den .",
		"Va a compra\u0301rselo.":  "Va a comprar se lo .",
	})
	const want = "# text = (im)\n1\t(\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n2-3\tim\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n" +
		"2\tin\t_\t_\t_\t_\t_\t_\t_\t_\n3\tdem\t_\t_\t_\t_\t_\t_\t_\t_\n4\t)\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
	if got := string(AppendCoNLLU(nil, "(im)", m.NewSplitter().Split("(im)"))); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAPatternNeedsTwoDifferentTokens(t *testing.T) {
	once := []string{"The cat's=cat='s toy fell+.", "A cat's=cat='s paw+.", "My cat's=cat='s bed+.", "No cat's=cat='s ear+."}
	expect(t, trained(t, treebank(once...)), map[string]string{"The cat's and dog's toy.": "The cat 's and dog's toy ."})
	twice := append(once, "The hen's=hen='s toy fell+.")
	expect(t, trained(t, treebank(twice...)), map[string]string{"The dog's toy fell.": "The dog 's toy fell ."})
}

func TestFineTuningKeepsWhatTheModelKnew(t *testing.T) {
	raw := []string{"Ask Prof. Roe", "Ask Prof. Doe", "Ask Prof. Poe"}
	const text = "Prof. Low ist im Haus, snow-white."
	for _, order := range [][2][]string{{hyphenated, contracted}, {contracted, hyphenated}} {
		first := trained(t, treebank(order[0]...), raw...)
		before := saved(t, first)
		tuned := trainedWith(t, Options{From: first}, treebank(order[1]...))
		expect(t, tuned, map[string]string{text: "Prof. Low ist in dem Haus , snow - white ."})
		if !bytes.Equal(before, saved(t, first)) || len(tuned.Describe().Trained) != 2 {
			t.Error("the first model has changed, or the second does not tell of both trainings")
		}
	}
}

func TestWordsThatAnEditorSplit(t *testing.T) {
	var unranged strings.Builder
	for line := range strings.Lines(treebank(contracted[:3]...)) {
		if id, _, _ := strings.Cut(line, "\t"); !strings.Contains(id, "-") {
			unranged.WriteString(line)
		}
	}
	var warnings []error
	options := Options{Warn: func(err error) { warnings = append(warnings, err) }}
	misfit := strings.Replace(treebank("Ja gut+."), "= Ja gut.", "= Ganz anders, nicht wahr?", 1)
	expect(t, trainedWith(t, options, unranged.String()+misfit), map[string]string{"Er ist im Bett.": "Er ist in dem Bett ."})
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "Ganz anders") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestCliticsOfATreebankWithNoText(t *testing.T) {
	conllu := treebank("I do n't know .", "It is n't Tom 's .", "We did n't see Ann 's dog .", "Joe 's cat has n't .")
	conllx := without(conllu, true)
	expect(t, trained(t, conllx), map[string]string{"Sue's dog wasn't here.": "Sue 's dog was n't here ."})
}

func TestSentenceEndsAreLearnt(t *testing.T) {
	const text = "Birds sing; Fish swim; Bees hum;"
	var sentences []string
	for subject := range strings.FieldsSeq("Dogs Cats Cows Owls Rats Bats") {
		for verb := range strings.FieldsSeq("bark sleep eat run") {
			sentences = append(sentences, subject+" "+verb+"+;")
		}
	}
	m := trained(t, treebank(sentences...))
	if got := sentencesOf(m.NewSplitter().SplitSentences(text)); got != "Birds sing ; | Fish swim ; | Bees hum ;" {
		t.Errorf("got %s", got)
	}
}

func TestAbbreviationsFromRawText(t *testing.T) {
	raw := []string{
		"We met Prof. Roe and then slept.", "Ask Prof. Doe, who slept.", "So Prof. Poe slept. Then we left.",
		"Bring pens usw. and go.", "Bring ink usw., then go.",
	}
	s := trained(t, "", raw...).NewSplitter()
	const text = "Prof. Low slept. Roe has ink usw. Then he left."
	const want = "Prof. Low slept . | Roe has ink usw. | Then he left ."
	if got := sentencesOf(s.SplitSentences(text)); got != want {
		t.Errorf("got %s", got)
	}

	var dates []string
	for day := range 25 {
		dates = append(dates, fmt.Sprintf("Es war am %d. Mai, und dann kam er.", day+1))
	}
	s = trained(t, "", dates...).NewSplitter()
	got := sentencesOf(s.SplitSentences("Am 3. Juni wurde er 30. Dann kam sie."))
	if got != "Am 3. Juni wurde er 30 . | Dann kam sie ." {
		t.Errorf("got %s", got)
	}
}

// madeUpSentences returns sentences of a language that spells 300 words with 150 Han characters.
func madeUpSentences(seed, n int) (sentences [][]string) {
	rng := kit.Rand(0)
	lexicon := make([]string, 300)
	for i := range lexicon {
		for range []int{1, 2, 2, 2, 3}[i%5] {
			lexicon[i] += string(rune(0x4e00 + rng.IntN(150)))
		}
	}
	rng = kit.Rand(seed)
	for range n {
		var words []string
		for range 10 {
			words = append(words, lexicon[rng.IntN(1+rng.IntN(len(lexicon)))])
		}
		sentences = append(sentences, words)
	}
	return sentences
}

func TestUnspacedWords(t *testing.T) {
	var raw, gold []string
	for _, words := range madeUpSentences(1, 1500) {
		raw = append(raw, strings.Join(words, ""))
	}
	for _, words := range madeUpSentences(2, 40) {
		gold = append(gold, strings.Join(words, "+"))
	}
	recall := func(m *Model) int {
		found := 0
		for _, words := range madeUpSentences(3, 100) {
			tokens := m.NewSplitter().Split(strings.Join(words, ""))
			start := 0
			for _, word := range words {
				found += int(bit(slices.ContainsFunc(tokens, func(t Token) bool { return t.Start == start && t.Form == word })))
				start += len(word)
			}
		}
		return found / 10
	}
	fromText := trained(t, "", raw...)
	rules, text := recall(nil), recall(fromText)
	trees, both := recall(trained(t, treebank(gold...))), recall(trained(t, treebank(gold...), raw...))
	if rules > 30 || text < 80 || trees < 50 || both < max(trees+5, text) {
		t.Errorf("found %d%% by rule, %d%% from raw text, %d%% from a treebank and %d%% from both", rules, text, trees, both)
	}
	for m, want := range map[*Model]bool{nil: true, fromText: false} {
		s := m.NewSplitter()
		s.Split(raw[0])
		if s.Guessed() != want {
			t.Errorf("Guessed is %v", !want)
		}
	}
}

func TestBranchingsAgainstCounting(t *testing.T) {
	rng := kit.Rand(1)
	text := make([]uint32, 300+longestRun+1)
	for i := range 300 {
		text[i] = uint32(rng.IntN(4)) // a quarter are gaps
	}
	visited := 0
	branchings(text, func(at, length int, b branching) {
		visited++
		followers, count := map[int]float64{}, 0
		for i := range 300 {
			if slices.Equal(text[i:i+length], text[at:at+length]) {
				count++
				if next := text[i+length]; next == gapAtom {
					followers[-i-1]++
				} else {
					followers[int(next)]++
				}
			}
		}
		entropy := 0.0
		for _, n := range followers {
			entropy -= n / float64(count) * math.Log2(n/float64(count))
		}
		if b.count != count || math.Abs(b.entropy-entropy) > 1e-9 {
			t.Errorf("%v: got %+v, want %d and %v", text[at:at+length], b, count, entropy)
		}
	})
	if visited < 3+9+20 {
		t.Errorf("only %d runs were measured", visited)
	}
}

func TestTrainingIsRepeatable(t *testing.T) {
	if !bytes.Equal(saved(t, richModel(t)), saved(t, richModel(t))) {
		t.Error("two models of the same data differ")
	}
}

func FuzzTrain(f *testing.F) {
	f.Add(treebank(contracted[:2]...), "Prof. Roe, 中文")
	f.Add(without(treebank(`I do n't " go " - ( l' eau ) .`), true), "")
	f.Add("# newpar\n# text = a b\n1-3\tab\n1\t\u0301\t_\t_\t_\t_\n2\ta b\t_\t_\t_\t_\n", "")
	f.Fuzz(func(t *testing.T, conllu, text string) {
		reader := conll.NewReader(kit.Stream(conllu))
		reader.IgnoreHeads = true
		sentences, _ := kit.ReadAll(reader)
		var c Corpus
		for _, s := range sentences {
			c.Add(s)
		}
		c.AddText(text)
		m, err := Train(&c, Options{Epochs: 2})
		if err != nil {
			return
		}
		m, err = Load(bytes.NewReader(saved(t, m)))
		if err != nil {
			t.Fatal(err)
		}
		checkNothingLost(t, m.NewSplitter(), text)
		for _, p := range c.runningText() {
			checkNothingLost(t, m.NewSplitter(), p.text)
		}
	})
}

// FuzzModel mutates a model's contents, and puts them in a sound container so that they get past the checksums.
func FuzzModel(f *testing.F) {
	m := richModel(f)
	tiny := weights.NewLearner(1, 1, 4) // so that most mutations fall outside the table
	tiny.Add([]uint32{1 << 28, 5 << 28}, 0, 1)
	m.weights = tiny.Average()
	original := payloadOf(m)
	f.Add(original)
	f.Fuzz(func(t *testing.T, payload []byte) {
		var file bytes.Buffer
		_ = model.Write(&file, kind, func(e *model.Encoder) {
			for word := range slices.Chunk(payload[:len(payload)/4*4], 4) {
				e.Uint32(binary.LittleEndian.Uint32(word))
			}
		})
		// Read's own verdict is not used, since it would refuse the padding.
		loaded, isSound := new(Model), false
		_ = model.Read(&file, kind, func(d *model.Decoder) {
			loaded.decode(d)
			isSound = d.Require(true)
		})
		if isSound {
			checkNothingLost(t, loaded.NewSplitter(), "Im Haus, Prof. Tom's 10 000 re-d dárselo. Hà Nội 中文中文好。")
		} else if bytes.Equal(payload, original) {
			t.Fatal("the unchanged model does not load")
		}
	})
}

// payloadOf returns a model's contents, padded to a multiple of four bytes, as the codec can copy them.
func payloadOf(m *Model) (payload []byte) {
	var file bytes.Buffer
	_ = model.Write(&file, kind, func(e *model.Encoder) {
		m.encode(e)
		e.Uint32(0)
	})
	_ = model.Read(&file, kind, func(d *model.Decoder) {
		for word := d.Uint32(); d.Require(true); word = d.Uint32() {
			payload = binary.LittleEndian.AppendUint32(payload, word)
		}
	})
	return payload
}
