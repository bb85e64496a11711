package bitext_test

import (
	"strings"
	"testing"

	"treegraft/internal/formats/bitext"
	kit "treegraft/internal/testkit"
)

func memory(sourceLanguage string, units ...string) string {
	return `<tmx version="1.4"><header srclang="` + sourceLanguage + `"/><body>` + "\n" +
		strings.Join(units, "\n") + "\n</body></tmx>\n"
}

// unit takes languages and their segments in turn.
func unit(variants ...string) string {
	text := "<tu>"
	for i := 0; i < len(variants); i += 2 {
		text += `<tuv xml:lang="` + variants[i] + `"><seg>` + variants[i+1] + "</seg></tuv>"
	}
	return text + "</tu>"
}

func TestTheTextOfASegment(t *testing.T) {
	for segment, want := range map[string]string{
		`a<ph type="lb"/>b`:                                     "a b",
		`a <ph type="pb">x</ph>b<ph type="cb"/> c`:              "a b c",
		`a<ph>&lt;BR /&gt;</ph>b<ph>\line </ph>c<ph>\n</ph>d`:   "a b c d",
		`a<ept i="1">&lt;/li></ept><bpt i="2">&lt;li></bpt>b`:   "a b",
		`a<ph>&lt;w:tab/&gt;</ph>b<ph>&#10;</ph>c`:              "a b c",
		`un<bpt i="1">&lt;b></bpt>do<ept i="1">&lt;/b></ept>ne`: "undone",
		`a<ph>&lt;pre>\pard</ph>b`:                              "ab",
		`a<ph>{<sub>a <ph type="lb"/>note</sub>}</ph>b`:         "ab",
		`a&#xB;b&#1;c&#0;d&#xFFFF;e&#xD800;f`:                   "a b c d e f",
		`&#xD83D;&#xDE00;&#233;&#x1F600;&amp;#11;`:              "😀é😀&#11;",
	} {
		expect(t, memory("en", unit("en", segment, "nl", "x")), bitext.Options{}, want+"=x;")
	}
}

func TestTheClosestLanguageCounts(t *testing.T) {
	both := memory("en", unit("en", "a", "pt-BR", "br", "pt", "pt"), unit("PT", "pt", "pt_br", "br", "en", "b"),
		unit("en", "c", "pt-BR", "br", "pt-PT", "other"))
	expect(t, both, bitext.Options{Languages: [2]string{"en", "pt"}}, "a=pt;b=pt;c=br;")
	expect(t, both, bitext.Options{Languages: [2]string{"en", "pt-BR"}}, "a=br;b=br;c=br;")

	onUnit := strings.Replace(unit("nl", "t", "en", "s"), "<tu>", `<tu srclang="en">`, 1)
	for text, want := range map[string]string{
		memory("en-US", unit("nl", "t", "en", "s")):                             "s=t;",
		memory("EN", unit("nl", "t", "en-US", "s")):                             "s=t;",
		memory("pt", unit("pt-BR", "t", "pt", "s")):                             "s=t;",
		memory("en-US", unit("nl", "t"), unit("nl", "t", "en", "s")):            "=t;s=t;",
		memory("*all*", onUnit):                                                 "s=t;",
		memory("nl", onUnit, unit("nl", "t", "en", "s")):                        "s=t;s=t;",
		"<!-- made by\n<hand> -->\n" + memory("en", unit("en", "s", "nl", "t")): "s=t;",
	} {
		expect(t, text, bitext.Options{}, want)
	}
}

func TestAFaultSpoilsOnlyItsUnit(t *testing.T) {
	good := unit("en", "s", "nl", "t")
	for bad, cause := range map[string]string{
		unit("en", "a < b", "nl", "t"):                      "in:3: the TMX is cut short or ill-formed",
		unit("en", "caf\xe9", "nl", "t"):                    "in:3: the line is not UTF-8",
		unit("", "s", "nl", "t"):                            "in:3: a segment has no language",
		`<tu><tuv xml:lang="en"/><tuv xml:lang="nl"/></tu>`: "in:3: the unit has no <seg>",
		`<tu/>`: "in:3: the unit has no <seg>",
		strings.Replace(good, "<seg>t</seg>", "t", 1): `in:3: the unit has no <seg> for "nl"`,
		strings.TrimSuffix(good, "</tu>"):             "in:4: a <tu> opens inside another",
		`<tu><tuv xml:lang="en"><seg>s</tu>`:          "in:3: a <seg> is not closed",
	} {
		text := memory("en", good, bad, good)
		if got, said := read(kit.Stream(text), bitext.Options{}); got != "s=t;!;s=t;" || !strings.Contains(said, cause) {
			t.Errorf("%s: got %s, and %s", bad, got, said)
		}
		expect(t, strings.ReplaceAll(text, "\n", ""), bitext.Options{}, "s=t;!;s=t;")
	}
	expect(t, memory("en", good, unit("en", "<", "nl", "t")), bitext.Options{}, "s=t;!;")
}

func TestAMemoryCutAnywhereIsRefused(t *testing.T) {
	whole := strings.TrimSpace(memory("en", unit("en", "s", "nl", "t"), unit("en", "s &amp; s", "nl", "t")))
	for n := len("<tmx"); n < len(whole); n++ {
		if got, _ := read(kit.Stream(whole[:n]), bitext.Options{}); !strings.Contains(got, "cut short") {
			t.Errorf("%q: got %s", whole[:n], got)
		}
	}
}

// The pieces of the long line end at any place in a unit, inside its references and letters too.
func TestALargeMemoryOnOneLine(t *testing.T) {
	const units = 2500
	text := strings.Repeat("é&#xB;", 150) + "."
	file := memory("en", strings.Repeat(unit("en", text, "nl", "t"), units))
	got, _ := read(kit.Stream(strings.ReplaceAll(file, "\n", "")), bitext.Options{})
	if got != strings.Repeat(strings.Repeat("é ", 150)+".=t;", units) {
		t.Errorf("got %d bytes, ending in %q", len(got), got[max(0, len(got)-200):])
	}
}
