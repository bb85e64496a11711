package scheme

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/syntax/surface"
	"treegraft/lib/conll"
)

// This file spells the columns of a line as CoNLL-U asks.

func tidyWord(w *conll.Word) {
	w.Form, w.Lemma, w.Misc = tidyText(w.Form), tidyText(w.Lemma), tidyMisc(w.Misc)
	w.POS = strings.Map(underscoreForSpace, tidyText(w.POS))
	w.Feats = tidyFeats(w.Feats)
}

// isSpace also takes the four separators among ASCII's control characters, as UD's validator does.
func isSpace(r rune) bool { return unicode.IsSpace(r) || '\x1c' <= r && r <= '\x1f' }

func underscoreForSpace(r rune) rune {
	if isSpace(r) {
		return '_'
	}
	return r
}

// tidyText composes letters. It leaves white space only between words, and there only one character of it.
func tidyText(column string) string {
	column = norm.NFC.String(column)
	if !strings.ContainsFunc(column, isSpace) {
		return column
	}
	afterSpace := false
	single := strings.Map(func(r rune) rune {
		repeats := afterSpace && isSpace(r)
		afterSpace = isSpace(r)
		if repeats {
			return -1
		}
		return r
	}, strings.ReplaceAll(column, "\r", " "))
	return cmp.Or(strings.TrimFunc(single, isSpace), conll.None)
}

// singleKeys are those that may stand only once in a word's MISC.
var singleKeys = []string{"SpaceAfter", "Lang", "Translit", "LTranslit", "Gloss", "LId", "LDeriv", "Ref"}

// tidyMisc is tidyText, and keeps only the first value of each of singleKeys.
func tidyMisc(column string) string {
	column = tidyText(column)
	if !strings.Contains(column, "|") {
		return column
	}
	var seen []string
	return withoutItems(column, func(key string) bool {
		repeats := slices.Contains(seen, key)
		if slices.Contains(singleKeys, key) && !repeats {
			seen = append(seen, key)
		}
		return repeats
	})
}

func withoutKeys(misc string, keys ...string) string {
	return withoutItems(misc, func(key string) bool { return slices.Contains(keys, key) })
}

// withoutItems asks of each item's key, in order, whether the item is to go.
func withoutItems(misc string, goes func(key string) bool) string {
	var kept []string
	for item := range strings.SplitSeq(misc, "|") {
		if key, _, _ := strings.Cut(item, "="); !goes(key) {
			kept = append(kept, item)
		}
	}
	return cmp.Or(strings.Join(kept, "|"), conll.None)
}

func compareCaseless(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }

// tidyFeats sorts the features and each one's values. A feature that stands twice gets the values of both.
func tidyFeats(column string) string {
	if areTidyFeats(column) {
		return column
	}
	var feats []string
	for feat := range strings.SplitSeq(column, "|") {
		feat = strings.Trim(feat, " ")
		name, values, hasValue := strings.Cut(feat, "=")
		earlier := slices.IndexFunc(feats, func(other string) bool { return strings.HasPrefix(other, name+"=") })
		switch {
		case feat == "" || feat == conll.None:
		case !hasValue:
			feats = append(feats, feat) // in another scheme than UD's
		case earlier >= 0:
			feats[earlier] = name + "=" + sortValues(feats[earlier][len(name)+1:]+","+values)
		default:
			feats = append(feats, name+"="+sortValues(values))
		}
	}
	slices.SortStableFunc(feats, compareCaseless)
	return cmp.Or(strings.Join(feats, "|"), conll.None)
}

// areTidyFeats passes most columns quickly: those with single values, whose names rise from their first letters on.
func areTidyFeats(column string) bool {
	var before byte
	for feat := range strings.SplitSeq(column, "|") {
		if feat == "" || feat[0] <= before || feat[0] < 'A' || feat[0] > 'Z' {
			return column == conll.None
		}
		before = feat[0]
	}
	return !strings.ContainsAny(column, ", ")
}

func sortValues(list string) string {
	if !strings.Contains(list, ",") {
		return list
	}
	values := strings.Split(list, ",")
	slices.SortStableFunc(values, compareCaseless)
	return strings.Join(slices.Compact(values), ",")
}

// columnsOf returns the ten columns of a range or an empty node.
func columnsOf(e conll.Extra) []string {
	columns := strings.Split(e.Text, "\t")
	for len(columns) < allColumns {
		columns = append(columns, conll.None)
	}
	return columns
}

// tidyLine returns the line of a range or an empty node, with nothing in the columns that the format denies it.
func tidyLine(e conll.Extra) string {
	columns := columnsOf(e)
	for c := formColumn; c < allColumns; c++ {
		columns[c] = tidyText(columns[c])
		isTypo := c == featsColumn && columns[c] == "Typo=Yes"
		if e.IsRange() && c != formColumn && c != miscColumn && !isTypo {
			columns[c] = conll.None
		}
	}
	columns[featsColumn], columns[miscColumn] = tidyFeats(columns[featsColumn]), tidyMisc(columns[miscColumn])
	if !e.IsRange() {
		columns[headColumn], columns[labelColumn] = conll.None, conll.None
		columns[miscColumn] = withoutKeys(columns[miscColumn], "SpaceAfter")
	}
	return strings.Join(columns, "\t")
}

// tidySpacing leaves SpaceAfter only on tokens, and only with the value No. A range takes it over from its last word.
func tidySpacing(s *conll.Sentence) {
	for _, t := range slices.Collect(s.Tokens()) {
		value, isSaid := conll.MiscValue(s.Words[t.Last-1].Misc, "SpaceAfter")
		if t.Last > t.First || isSaid && value != "No" {
			surface.SetSpaceAfter(s, t, t.SpaceAfter() && value != "No")
		}
	}
}
