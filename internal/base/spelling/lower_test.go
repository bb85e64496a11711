package spelling

import (
	"strings"
	"testing"
)

func TestLower(t *testing.T) {
	for given, want := range map[string]string{
		"":                       "",
		"DOG’S":                  "dog's",
		"ΟΔΟΣ":                   "οδοσ",
		"οδος":                   "οδοσ",
		"İz":                     "iz",
		"i\u0307z":               "iz",
		"VIE\u0323\u0302C":       "việc",
		"B\xc4R\xe4":             "b\xc4r\xe4",
		"A\ufffd":                "a\ufffd",
		strings.Repeat("Ж", 200): strings.Repeat("ж", 200),
	} {
		if got := Lower(given); got != want {
			t.Errorf("Lower(%+q) = %+q, want %+q", given, got, want)
		}
	}
	if n := testing.AllocsPerRun(100, func() { Lower("дом") }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestEveryApostropheIsOne(t *testing.T) {
	for _, apostrophe := range "'’‘ʼʻʽʾʿʹ′`´ꞌꞋ՚׳᾽" {
		if got := Lower("K" + string(apostrophe) + "o"); got != "k'o" {
			t.Errorf("%U gave %+q", apostrophe, got)
		}
	}
}

func TestOlderFormatsKeepTheirSpelling(t *testing.T) {
	const word = "A’ꞌς\u00adi\u0307"
	for version, want := range []string{"a''σi", "a’ꞌς\u00adi\u0307", "a'ꞌςi\u0307", "a''σi"} {
		rules := Of(version)
		letters := rules.AppendLower(nil, rules.Normal(word))
		if got := rules.Lower(word); got != want || string(letters) != want {
			t.Errorf("version %d gave %+q and %+q, want %+q", version, got, string(letters), want)
		}
	}
}
