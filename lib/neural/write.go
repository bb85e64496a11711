package neural

import (
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// The keys that fnet writes into MISC.
var miscKeys = []string{"TagProb", "HeadProb", "LabelProb", "Check", tagsKey, headsKey, labelsKey}

// write puts the guesses into their sentence.
func (p *Parser) write(s *conll.Sentence, guesses []guess) {
	if s.Columns < 8 || p.Confidence || p.Alternatives {
		s.Columns = 0
	}
	s.DropEnhanced()
	for i, g := range guesses {
		w := &s.Words[i]
		if g.tag != w.Tag() {
			w.SetTag(g.tag)
		}
		if w.Lemma == conll.None {
			w.Lemma = g.lemma
		}
		if w.Feats == conll.None {
			w.Feats = g.feats
		}
		w.Head, w.Label = g.head, g.label
		if float64(g.ofHead) < p.MinConfidence {
			w.Detach()
		}
		w.Misc = withoutOwnKeys(w.Misc)
		if p.Confidence {
			addMisc(w, fmt.Sprintf("TagProb=%.3f|HeadProb=%.3f|LabelProb=%.3f", g.ofTag, g.ofHead, g.ofLabel))
		}
		if p.Alternatives {
			addMisc(w, g.alternatives)
		}
	}
}

// withoutOwnKeys removes what an earlier run wrote, which would no longer be true.
func withoutOwnKeys(misc string) string {
	if !strings.Contains(misc, "Prob") && !strings.Contains(misc, "Check=") {
		return misc
	}
	items := slices.DeleteFunc(strings.Split(misc, "|"), func(item string) bool {
		key, _, _ := strings.Cut(item, "=")
		return slices.Contains(miscKeys, key)
	})
	if len(items) == 0 {
		return conll.None
	}
	return strings.Join(items, "|")
}

func addMisc(w *conll.Word, items string) {
	if w.Misc != conll.None {
		items = w.Misc + "|" + items
	}
	w.Misc = items
}
