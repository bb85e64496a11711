package surface

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

const noSpace = "SpaceAfter=No"

// SetSpaceAfter says in MISC whether a space follows a token. A range says it on its own line, and its words never do.
func SetSpaceAfter(s *conll.Sentence, t conll.Token, space bool) {
	const miscColumn = 9
	at := slices.IndexFunc(s.Extras, func(e conll.Extra) bool { return e.After == t.First-1 && e.IsRange() })
	for i := t.First - 1; i < t.Last; i++ {
		s.Words[i].Misc = withSpaceAfter(s.Words[i].Misc, space || at >= 0)
	}
	if at < 0 {
		return
	}
	columns := strings.Split(s.Extras[at].Text, "\t")
	for len(columns) <= miscColumn {
		columns = append(columns, conll.None)
	}
	columns[miscColumn] = withSpaceAfter(columns[miscColumn], space)
	s.Extras[at].Text = strings.Join(columns, "\t")
}

// withSpaceAfter returns MISC with SpaceAfter=No or with no SpaceAfter at all, since the format has no other value.
func withSpaceAfter(misc string, space bool) string {
	value, found := conll.MiscValue(misc, "SpaceAfter")
	if space && !found || !space && value == "No" {
		return misc
	}
	items := slices.DeleteFunc(strings.Split(misc, "|"), func(item string) bool {
		key, _, _ := strings.Cut(item, "=")
		return key == "SpaceAfter" || item == conll.None
	})
	if !space {
		items = append(items, noSpace)
	}
	if len(items) == 0 {
		return conll.None
	}
	return strings.Join(items, "|")
}
