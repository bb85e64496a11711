package tokenizer

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	kit "treegraft/internal/testkit"
)

// babble returns lines of random words. In the pattern, * stands for a few of them, and ^ for one with a capital.
func babble(lexicon, pattern string, n int) (lines []string) {
	words, rng := strings.Fields(lexicon), kit.Rand(1)
	pick := func() string { return words[rng.IntN(len(words))] }
	for range n {
		var line strings.Builder
		for _, r := range pattern {
			switch r {
			case '^':
				word := []rune(pick())
				first := slices.IndexFunc(word, unicode.IsLower)
				word[first] = unicode.ToUpper(word[first])
				line.WriteString(string(word))
			case '*':
				line.WriteString(pick())
				for range 1 + rng.IntN(3) {
					line.WriteString(" " + pick())
				}
			default:
				line.WriteRune(r)
			}
		}
		lines = append(lines, line.String())
	}
	return lines
}

const plainWords = "molu senak piru adome kelat worin busha tenop "

func TestLettersAreLearnt(t *testing.T) {
	for _, c := range []struct{ words, text, want string }{
		{"sola' ne'ku pa'", "Molu sola', vuri' ne'ku.", "Molu sola' , vuri' ne'ku ."},
		{"sola’ ne’ku pa’", "Molu sola’, pa’ vuri’.", "Molu sola’ , pa’ vuri’ ."},
		{"‘ola ‘inu ma‘o", "Molu ‘ola, ‘ufi ma‘o.", "Molu ‘ola , ‘ufi ma‘o ."},
		{"'ola' 'inu ma'", "Molu 'inu ma' 'ola'.", "Molu 'inu ma' 'ola' ."},
		{"ka: mo:ni sipu:", "Molu ka:, vu: mo:ni 10:30.", "Molu ka: , vu: mo:ni 10:30 ."},
		{"ka: mo:ni sipu:", "Ka: senak: Piru sipu: Adome", "Ka: senak : Piru sipu: Adome"},
		{"!ao !nubi ga!am", "Molu !ao ga!am !xoo piru!", "Molu !ao ga!am !xoo piru !"},
		{"//gam /ui #nu", "Molu //gam /ui, see https://a.org/b", "Molu //gam /ui , see https://a.org/b"},
		{"ja³ nga²ti⁴ xi²³", "Molu ja³, ku⁵ xi²³ nga²ti⁴.", "Molu ja³ , ku⁵ xi²³ nga²ti⁴ ."},
		{"dsea˜ lo˜gua", "Molu dsea˜, ri˜ lo˜gua.", "Molu dsea˜ , ri˜ lo˜gua ."},
		{"дом' ок'но", "Molu дом', лес'.", "Molu дом' , лес' ."},
	} {
		m := trained(t, "", babble(plainWords+c.words, "^ *, *.", 150)...)
		expect(t, m, map[string]string{c.text: c.want})
		if said := m.Conclusions(); len(said) == 0 || !strings.Contains(said[0], "is a letter") {
			t.Errorf("of %s the model says %q", c.words, said)
		}
	}
}

func TestPunctuationIsNotTakenForLetters(t *testing.T) {
	for _, pattern := range []string{
		"^ '*' *.", "^ ‘*’, *.", "^ ‘*.’", "^ *: *; *.", "^ * said: ^ *, *.", "^ * ka?, *.", "^ *¹, *.", "^ =*=, *.",
		"^ hai|", "^ hai| ^ hai|", "^ l'eau d'or *.", "^ * hai| ^ * hai|", "^ ''*'' *.",
	} {
		if m := trained(t, "", babble(plainWords, pattern, 150)...); len(m.writing.letters) > 0 {
			t.Errorf("%s gave %q", pattern, m.Conclusions())
		}
	}
}

func TestALetterMayStillQuote(t *testing.T) {
	raw := slices.Concat(babble(plainWords+"sola’ pa’", "^ *, *.", 150), babble(plainWords, "^ ‘*’ *.", 10))
	expect(t, trained(t, "", raw...), map[string]string{
		"Molu ‘sola’ piru’ pa’ vuri’.": "Molu ‘ sola’ piru ’ pa’ vuri’ .",
		"Molu ‘vuri’ piru.’":           "Molu ‘ vuri’ piru . ’",
		"Molu ‘Paris’ piru.":           "Molu ‘ Paris ’ piru .",
	})
}

func TestUnicodesLetterQuotesOnlyWhereNoMarkDoes(t *testing.T) {
	const text = "Molu ‘solaʼ piruʼ, adome."
	for quotation, want := range map[string]string{
		"^ ‘*ʼ *.": "Molu ‘ solaʼ piru ʼ , adome .",
		"^ ‘*’ *.": "Molu ‘ solaʼ piruʼ , adome .",
	} {
		raw := slices.Concat(babble(plainWords+"solaʼ paʼ", "^ *, *.", 150), babble(plainWords, quotation, 10))
		expect(t, trained(t, "", raw...), map[string]string{text: want})
	}
}

func TestEveryApostropheIsTheSameToAModel(t *testing.T) {
	apostrophes := []string{"'", "’", "ʼ", "´", "ꞌ"}
	for _, trainedOn := range apostrophes {
		retype := strings.NewReplacer("'", trainedOn).Replace
		gold := []string{"Molu sik'in=sik'=a'in piru+.", "Adome sik'in=sik'=a'in+.", "Kelat sik'in=sik'=a'in+."}
		glottal := trained(t, retype(treebank(gold...)), babble(retype(plainWords+"sola' ne'ku"), "^ *, *.", 60)...)
		elided := trained(t, retype(treebank("Voici l'+eau+.", "Et l'+or d'+ici+.", "Il a l'+air d'+eux+.")))
		for _, typed := range apostrophes {
			retype := strings.NewReplacer("'", typed).Replace
			expect(t, glottal, map[string]string{retype("Sola' sik'in, vuri'."): retype("Sola' sik' a'in , vuri' .")})
			expect(t, elided, map[string]string{retype("Et l'ami."): retype("Et l' ami .")})
		}
	}
}

func TestATreebankOverrulesALearntLetter(t *testing.T) {
	gold := treebank("Molu ta' f'+piru+.", "Adome f'+kelat ta'+.", "Worin f'+busha f'+molu+.")
	m := trained(t, gold, babble(plainWords+"ta' f'piru", "^ *, *.", 100)...)
	if tokens := m.NewSplitter().Split("Senak ta' f'tenop"); len(tokens) != 4 || wordsOf(tokens) != "Senak ta' f' tenop" {
		t.Errorf("got %d tokens: %s", len(tokens), wordsOf(tokens))
	}
}

func declare(t testing.TB, letters, abbreviations string) (d Declarations) {
	if err := d.SetLetters(letters); err != nil {
		t.Fatal(err)
	}
	if err := d.ReadAbbreviations(kit.Stream(abbreviations)); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDeclaredLetters(t *testing.T) {
	declared := declare(t, "':!", "")
	cases := map[string]string{
		"'Ana ka: !xoo, sola'. 10:30 ! https://a.org": "'Ana ka: !xoo , sola' . 10:30 ! https://a.org",
		"Sola’ said ‘go home’.":                       "Sola’ said ‘ go home ’ .",
	}
	var rules *Model
	expect(t, rules.With(declared), cases)
	expect(t, trainedWith(t, Options{Declared: declared}, "", "Some text."), cases)

	raw := babble(plainWords+"sola' pa'", "^ *.", 100)
	none := declare(t, "", "")
	expect(t, trainedWith(t, Options{Declared: none}, "", raw...), map[string]string{"Molu sola'.": "Molu sola ' ."})
	learnt := trained(t, "", raw...)
	expect(t, learnt.With(none), map[string]string{"Molu sola'.": "Molu sola ' ."})
	expect(t, learnt.With(Declarations{}), map[string]string{"Molu sola'.": "Molu sola' ."})
}

func TestDeclaredAbbreviations(t *testing.T) {
	declared := declare(t, "", "# titles\napproximat.\nNo\n\nm.sc.eng.\nश्री\nten. pl.\n-Mt\n")
	const text = "Ask Approximat. Roe, No. One or m.sc.eng. Doe. Say no. Then Mt. Two ten. Pl. Three. श्री. राम approximat."
	const want = "Ask Approximat. Roe , No. One or m.sc.eng. Doe . | Say no . | Then Mt . | Two ten. Pl. Three . | " +
		"श्री. राम approximat ."
	// The treebank ends a sentence at every period.
	gold := treebank(slices.Repeat([]string{"Ask approximat+.", "Roe said No+.", "One ten+."}, 5)...)
	var rules *Model
	for _, m := range []*Model{rules.With(declared), trainedWith(t, Options{Declared: declared}, gold)} {
		if got := sentencesOf(m.NewSplitter().SplitSentences(text)); got != want {
			t.Errorf("got %s", got)
		}
	}
	for _, list := range []string{"Prof.\nThis is a sentence.\n", "Prof.\n...\n"} {
		if err := new(Declarations).ReadAbbreviations(kit.Stream(list)); err == nil || !strings.Contains(err.Error(), ":2:") {
			t.Errorf("%q gave %v", list, err)
		}
	}
}

func TestDeclaredLettersMustBeTextAndFew(t *testing.T) {
	var symbols []rune
	for r := '\u2200'; r < '\u2300'; r++ { // the mathematical operators
		symbols = append(symbols, r)
	}
	for marks, want := range map[string]string{"\xff": "not UTF-8", string(symbols): "over the limit"} {
		if err := new(Declarations).SetLetters(marks); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.10q gives %v, want %s", marks, err, want)
		}
	}
}
