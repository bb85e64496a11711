package tokenizer

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func expectSentences(t *testing.T, m *Model, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got := sentencesOf(m.NewSplitter().SplitSentences(text)); got != want {
			t.Errorf("%+q\n got %s\nwant %s", text, got, want)
		}
	}
}

// scriptCases are split by rule, and otherwise by models from before writingEdition.
var scriptCases = map[string]string{
	"Ποιος ήρθε; Ο Bob\u037e Ναι. Say α; Then go": "Ποιος ήρθε ; | Ο Bob \u037e | Ναι . | Say α ; Then go",
	"ის აქ არის. რა ხდება? კარგი":                 "ის აქ არის . | რა ხდება ? | კარგი",
	"ሰላም፡ነው፡፡እሱ፡መጣ፡ ከዚያ።":                         "ሰላም፡ ነው ፡፡ | እሱ፡ መጣ ፡ ከዚያ ።",
	"བཀྲ་ཤིས་བདེ་ལེགས། ༡༢་ང་།":                    "བཀྲ་ ཤིས་ བདེ་ ལེགས ། | ༡༢་ ང་ །",
	"אמר צה”ל כך":                             "אמר צה”ל כך",
	"เราไปทะเล":                               "เรา ไป ทะ เล",
	"ສະບາຍ\u200bດີ\u200bບໍ່":                  "ສະບາຍ ດີ ບໍ່",
	"One \u200f two. \u200e\u2060 Three \x01": "One two . | Three",

	"It fell.[a][12] It rose.”²³ Go.* So ended.7 Then": "It fell . [ a ] [ 12 ] | " +
		"It rose . ” ² ³ | Go . * | So ended . 7 | Then",
	"他来了。[1]她走了。":                                 "他 来 了 。 [ 1 ] | 她 走 了 。",
	"Try web2.de, a.24h.net, 163.com or 3.klasse": "Try web2.de , a.24h.net , 163.com or 3. klasse",
	"We say 'go on' or 'plan a' but don´t":        "We say ' go on ' or ' plan a ' but don´t",
}

func TestScriptsByRule(t *testing.T) { expectSentences(t, nil, scriptCases) }

func TestAnOldModelKeepsItsRules(t *testing.T) {
	file, err := os.Open("../../test/testdata/v2/ftok.model")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	old, err := Load(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range []*Model{old, trainedWith(t, Options{From: old}, treebank("So+."))} {
		for text, present := range scriptCases {
			if got := sentencesOf(m.NewSplitter().SplitSentences(text)); got == present {
				t.Errorf("%s is split by the present rules", text)
			}
		}
	}
	expect(t, old.With(declare(t, ":", "")), map[string]string{"ka: mo": "ka: mo"})
}

const bengali = "আমি তুমি বাড়িতে গেলাম বইগুলো পড়লাম নদীতে সকালবেলা"

func TestStopsAreLearntFromTheEndsOfLines(t *testing.T) {
	for _, stop := range []string{"|", " |", "::", ":", " l", "॰"} {
		mark := strings.TrimSpace(stop)
		text := "আমি" + stop + " তুমি 10:30 গেলাম" + stop
		want := map[string]string{text: "আমি " + mark + " | তুমি 10:30 গেলাম " + mark}
		expectSentences(t, trained(t, "", babble(bengali, "*, *"+stop, 50)...), want)
		expectSentences(t, trained(t, "", babble(bengali, "*"+stop+" *"+stop+" *"+stop, 50)...), want)
		wrapped := strings.Join(babble(bengali, "*"+stop+" *\n*\n*"+stop+"\n", 50), "\n")
		expectSentences(t, trained(t, "", strings.Split(wrapped, "\n")...), want)
	}
	expectSentences(t, trained(t, "", babble(bengali, "*: *::", 50)...), map[string]string{
		"আমি: তুমি::গেলাম": "আমি : তুমি :: | গেলাম",
	})
	fewLines := slices.Concat(babble(bengali, "*।", 80), babble(bengali, "*|", 20))
	expectSentences(t, trained(t, "", fewLines...), map[string]string{"আমি|তুমি। গেলাম": "আমি | | তুমি । | গেলাম"})

	verses := slices.Concat(babble(plainWords, "^ *: *; *.", 60),
		babble(plainWords, "^ *:", 30), babble(plainWords, "^ *,", 30))
	if said := trained(t, "", verses...).Conclusions(); len(said) > 0 {
		t.Errorf("of verses the model says %q", said)
	}
}

func TestAStopThatEndsNoLineEndsNoSentence(t *testing.T) {
	expectSentences(t, trained(t, "", babble("သူ မနက် အိမ် စာအုပ်", "*၊ *။", 50)...), map[string]string{"က၊ ခ။ ဂ": "က ၊ ခ ။ | ဂ"})
	expectSentences(t, trained(t, "", babble(bengali, "*. *।", 50)...), map[string]string{
		"মো. আলী এল। He came. She left": "মো . আলী এল । | He came . | She left",
	})
}

func TestNoCapitalIsWaitedFor(t *testing.T) {
	const text = "molu vim. adome piru? kelat"
	expectSentences(t, trained(t, "", babble(plainWords, "*.", 50)...), map[string]string{
		text: "molu vim . | adome piru ? | kelat",
	})
	expectSentences(t, trained(t, "", babble(plainWords, "^ *.", 50)...), map[string]string{
		text: "molu vim . | adome piru ? kelat",
	})
}

func TestAWordThatOpensNoSentenceGoesOnAfterAQuotation(t *testing.T) {
	expectSentences(t, trained(t, "", babble(bengali, "“*?” বলল *।", 20)...), map[string]string{
		"“কে?” বলল সে। “কে?” আমি।": "“ কে ? ” বলল সে । | “ কে ? ” | আমি ।",
	})
}

func TestAVerbAtTheEndOfSentencesIsNoAbbreviation(t *testing.T) {
	raw := babble(bengali, "* ছিল. * ডা. * ছিল. * ছিল. * ছিল. * ছিল.", 30)
	m := trained(t, "", append(raw, babble(bengali, "* হল. *.", 3)...)...)
	if !m.abbreviations["ডা"] || m.abbreviations["ছিল"] || m.abbreviations["হল"] {
		t.Errorf("the abbreviations are %s", m.describeAbbreviations())
	}
}

func TestSentencesWithNoMarkAreLearntFromLines(t *testing.T) {
	const thai = "บ้านใหญ่ กินข้าว ไปตลาด อ่านหนังสือ วันนี้ฝนตก"
	m := trained(t, "", babble(thai, "เขา* *ครับ", 300)...)
	s := m.NewSplitter()
	for _, layout := range []string{" ", "\n"} {
		sentences, _ := readPassages(t, s, "เขากินข้าว ไปตลาดครับ"+layout+"เขาไปตลาด กินข้าวครับ", false)
		if got := strings.ReplaceAll(sentences[0], " ", ""); got != "เขากินข้าวไปตลาดครับ|เขาไปตลาดกินข้าวครับ" {
			t.Errorf("got %s", got)
		}
	}
	// Lines that were wrapped show nothing, with stops or without.
	for _, pattern := range []string{"* *", "molu *. ^ * piru"} {
		if trained(t, "", babble(plainWords, pattern, 300)...).writing.lineEnds != nil {
			t.Errorf("line ends were learnt from %s", pattern)
		}
	}
}

func TestWhatPartsWordsIsLearnt(t *testing.T) {
	parted := func(lexicon, separator string) *Model {
		text := strings.Join(babble(lexicon, "* * *.", 50), "\n")
		return trained(t, "", strings.Split(strings.ReplaceAll(text, " ", separator), "\n")...)
	}
	expect(t, parted(plainWords, "\u200b"), map[string]string{"vuri\u200bsola.": "vuri sola ."})
	expect(t, parted(plainWords, "·"), map[string]string{"vuri·sola.": "vuri· sola ."})
	expect(t, parted("ሰላም ቤት ልጅ", "፡ "), map[string]string{"እሱ፡ መጣ።": "እሱ፡ መጣ ።"})
	expect(t, parted("ສະບາຍ ເຮືອນ ໄປ", "\u200b"), map[string]string{"ຕະຫຼາດ": "ຕະຫຼາດ"})
	expect(t, nil, map[string]string{
		"vuri\u200bsola": "vuri\u200bsola",
		// One zero-width space in a long phrase is only a place to break the line.
		"我们都是好的学生\u200b他们也是好的老师":      "我 们 都 是 好 的 学 生 他 们 也 是 好 的 老 师",
		"我们\u200b学生 他们也是好的老师他们也是好的老师": "我们 学生 他 们 也 是 好 的 老 师 他 们 也 是 好 的 老 师",
		"我们都是好的学生他们不是 。":              "我 们 都 是 好 的 学 生 他 们 不 是 。",
	})
}

func TestTheWarningForAScriptWithoutSpaces(t *testing.T) {
	for _, c := range []struct {
		gold, raw string
		warns     bool
	}{
		{"", "我们是学生。", true},
		{"", "བཀྲ་ཤིས་བདེ་ལེགས།", true},
		{treebank("Hello+."), "我们是学生。", true},
		{treebank("他们+是+。"), "我们是学生。", false},
		{"", "ສະບາຍ\u200bເຮືອນ\u200bຕະຫຼາດ", false},
		{"", "ສະບາຍ ເຮືອນ ຕະຫຼາດ .", false},
	} {
		warned := false
		trainedWith(t, Options{Warn: func(error) { warned = true }}, c.gold, c.raw)
		if warned != c.warns {
			t.Errorf("%+v: warned is %v", c, warned)
		}
	}
}

func TestLinesAsAReaderSeesThem(t *testing.T) {
	sentences, _ := readPassages(t, new(Splitter), "A gover\u00ad\nnor\n\u200f\nབཀྲ་\nཤིས\n", false)
	if got := strings.Join(sentences, " / "); got != "A gover\u00adnor / བཀྲ་ ཤིས" {
		t.Errorf("got %+q", got)
	}
}

func TestNoCharacterIsLostInAnyWritingSystem(t *testing.T) {
	learnt := trained(t, "", babble("sola’ ’inu ka: pa: mo¹ molu", "*, *|", 60)...)
	learnt.writing.separator, learnt.writing.cutsApostrophes = zeroWidthSpace, true
	declared := richModel(t).With(declare(t, "'!:.&", "a\nab.u\n-im\n7"))
	declared.writing.separator = '/'
	for _, m := range []*Model{learnt, declared} {
		for seed := range 3000 {
			checkNothingLost(t, m.NewSplitter(), randomLine(seed))
		}
	}
}

func TestTheSampleComesFromAllOverTheText(t *testing.T) {
	lines := slices.Repeat([]string{strings.Repeat("a", 1000)}, 10_000)
	lines[9500] = "last"
	if sample := sampleOf(lines); len(sample) > 2100 || !slices.Contains(sample, "last") {
		t.Errorf("the sample has %d lines, or none from the end", len(sample))
	}
}
