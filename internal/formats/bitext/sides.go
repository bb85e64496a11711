package bitext

import (
	"fmt"
	"slices"

	"treegraft/lib/stream"
)

// anyLanguage is the srclang of a memory in which every language may be the source.
const anyLanguage = "*all*"

// A sideChooser sorts the variants of a TMX file's units into source and target.
type sideChooser struct {
	reader    *Reader
	languages [2]string // of the source and the target, as far as they are known
	found     [2]bool   // whether each has occurred
	others    []string  // some languages that are neither
}

// choose returns a unit's two sides. Each is the variant whose language is closest, and of equals the first.
func (c *sideChooser) choose(u unit, pos stream.Position) (sides [2]string, err error) {
	const mostNamed = 10 // languages in a message
	if !slices.ContainsFunc(u.variants, func(v variant) bool { return v.hasSegment }) {
		return sides, pos.Errorf("the unit has no <seg>; add its text, or use --on-error skip")
	}
	if slices.ContainsFunc(u.variants, func(v variant) bool { return v.language == "" }) {
		return sides, pos.Errorf("a segment has no language; give its <tuv> an xml:lang")
	}
	asked := c.reader.Languages != [2]string{}
	if !asked && c.languages[1] == "" {
		c.guessLanguages(u)
	}
	var chosen [2]*variant
	var best [2]closeness
	for i, v := range slices.Backward(u.variants) {
		side, near := c.sideOf(v.language)
		switch {
		case side >= 0 && near >= best[side]:
			chosen[side], best[side], c.found[side] = &u.variants[i], near, true
		case side >= 0:
		case !asked:
			return sides, pos.Fatalf("the TMX has %.20q as well as %.20q and %.20q; "+
				"choose two with --languages SOURCE,TARGET", v.language, c.languages[0], c.languages[1])
		case len(c.others) < mostNamed && !slices.Contains(c.others, v.language):
			c.others = append(c.others, v.language)
		}
	}
	for side, v := range chosen {
		if v != nil && !v.hasSegment {
			return [2]string{}, pos.Errorf("the unit has no <seg> for %.20q; add its text, or use --on-error skip", v.language)
		}
		if v != nil {
			sides[side] = v.text
		}
	}
	return sides, nil
}

// sideOf returns 0 for the source language, 1 for the target and -1 for any other.
// The closer of the two wins, so that "pt" can be paired with "pt-BR".
func (c *sideChooser) sideOf(tag string) (side int, near closeness) {
	side = closest(c.languages[:], variety, func(wanted string) closeness { return closenessOf(tag, wanted) })
	if side < 0 {
		return side, unrelated
	}
	return side, closenessOf(tag, c.languages[side])
}

// guessLanguages takes as the source the language that the unit or the header declares, or else the first.
// The target is the next one. The declaration may have a region that the variants lack, or the other way round.
func (c *sideChooser) guessLanguages(u unit) {
	declared := closest(u.variants, broader, func(v variant) closeness { return closenessOf(v.language, u.declared) })
	onlyTranslation := declared < 0 && len(u.variants) == 1 && u.declared != "" && u.declared != anyLanguage
	switch {
	case c.languages[0] != "":
	case onlyTranslation:
		c.languages[0] = primaryTag(u.declared)
	default:
		c.languages[0] = u.variants[max(declared, 0)].language
	}
	source := closest(u.variants, variety, func(v variant) closeness { return closenessOf(v.language, c.languages[0]) })
	for _, v := range u.variants {
		if source < 0 || closenessOf(v.language, u.variants[source].language) != exact {
			c.languages[1] = v.language
			c.reader.chose(fmt.Sprintf("the source is %.20s and the target %.20s", c.languages[0], c.languages[1]))
			return
		}
	}
}

// checkFound returns an error if a file with units has lacked one of the languages throughout.
func (c *sideChooser) checkFound(file stream.Position) error {
	missing := slices.Index(c.found[:], false)
	hadUnits := c.found != [2]bool{} || len(c.others) > 0
	switch {
	case missing < 0 || !hadUnits:
		return nil
	case len(c.others) == 0:
		return file.Fatalf("the TMX has only one language; give a file with translations")
	}
	return file.Fatalf("the TMX has no %q, but it has %.20q; correct --languages", c.languages[missing], c.others)
}
