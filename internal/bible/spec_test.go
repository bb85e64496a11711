package bible

import (
	"path/filepath"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestTheStandardsExamplesReadTheSameInBothFormats(t *testing.T) {
	names, _ := filepath.Glob(filepath.Join(kit.Data(t, "bibles/spec"), "*.usfm"))
	verses := 0
	for _, name := range names {
		fromUSFM, err := readPath(name, Options{})
		if err != nil {
			t.Error(err)
		}
		fromUSX, err := readPath(strings.TrimSuffix(name, "usfm")+"usx", Options{})
		if err != nil {
			t.Error(err)
		}
		if len(fromUSFM) != len(fromUSX) {
			t.Errorf("%s has %d verses, and its USX %d", name, len(fromUSFM), len(fromUSX))
			continue
		}
		for i, verse := range fromUSFM {
			if verse != fromUSX[i] || strings.ContainsAny(verse, `\|`) {
				t.Errorf("%s:\nUSFM %s\nUSX  %s", name, verse, fromUSX[i])
				break
			}
		}
		verses += len(fromUSFM)
	}
	if len(names) != 56 || verses < 1700 {
		t.Errorf("%d examples with %d verses", len(names), verses)
	}
}
