package conll

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

// maxPeek is how many comments and blank lines are looked past to tell what follows them.
const maxPeek = 256

// detect decides between CoNLL and text from a file's first line that is neither blank nor a comment.
func detect(in *stream.Reader, want Format) (Format, error) {
	if want != Detect {
		return want, nil
	}
	for i := range maxPeek {
		b, err := in.Peek(i)
		if stream.Skippable(err) || err == nil && (stream.Blank(b) || b[0] == '#') {
			if strings.HasPrefix(string(b), giza) {
				return CoNLL, nil // whose parser says what the file is
			}
			if errors.Is(err, stream.ErrLongLine) {
				break // looking past an endless line would never end
			}
			continue
		}
		if err != nil {
			break
		}
		line := string(b)
		f := stream.Fields(nil, line)
		_, numbered := number(f[0])
		numbered = numbered || spanID(line)
		switch tabs := strings.Count(line, "\t"); {
		case seemsLinks(line) && len(f) > 1 && strings.Contains(" "+line, " 0-"):
			return 0, columnError(stream.Position{File: in.Position().File, Line: i + 1}, line, 0, true)
		case tabs >= 5 && (numbered || seemsHeader(line) || f[0] == `"1"`):
			return CoNLL, nil
		case tabs > 0 && f[0] == "1" && nextStarts(in, i, "2\t"):
			return CoNLL, nil
		case firstID(b) && (len(f) == 6 || len(f) == 8 || len(f) == 10):
			// "1 man was hurt on Monday" is text.
			if slices.Contains(f[2:], None) || len(f) > 6 && isNumber(f[6]) && nextStarts(in, i, "2 ") {
				return CoNLL, nil
			}
		}
		break
	}
	return Text, nil
}

func isNumber(s string) bool {
	_, ok := number(s)
	return ok
}

func nextStarts(in *stream.Reader, i int, prefix string) bool {
	next, _ := in.Peek(i + 1)
	return strings.HasPrefix(string(next), prefix)
}

const giza = "# Sentence pair ("

var (
	linkLine  = regexp.MustCompile(`^(\d+[-?p]\d+(:\S+)?[ \t]*)+$`)
	headerRow = regexp.MustCompile(`(?i)^"?(id|index|no\.?)"?[\t,; ]+"?(form|word|token)\b`)
)

func seemsLinks(line string) bool {
	return !strings.Contains(line, "\t_") && linkLine.MatchString(line)
}
func seemsHeader(line string) bool { return headerRow.MatchString(line) }

// columnError says what a line with n columns seems to be.
func columnError(pos stream.Position, line string, n int, first bool) error {
	tabbed := strings.Contains(line, "\t")
	links, _, _ := strings.Cut(line, "\t")
	switch {
	case !first:
	case seemsLinks(line), n == 4 && seemsLinks(links):
		return pos.Fatalf("this seems to be word links, where sentences are expected; check the order of the files")
	case seemsHeader(line):
		return pos.Fatalf("this seems to be a spreadsheet's header row; delete it, and save the rest with tabs between columns")
	case strings.HasPrefix(line, "TREEGRAFT"):
		return pos.Fatalf("this seems to be a model, where sentences are expected; give it to -m")
	case tabbed && n >= 14 && n < 19 || n > 19 && tabbed:
		return pos.Fatalf("%d columns: this seems to be CoNLL-2009; convert it to CoNLL-X with cut -f1,2,3,5,6,7,9,11", n)
	case !tabbed && (strings.Count(line, ",") >= 5 || strings.Count(line, ";") >= 5) && strings.HasPrefix(strings.TrimPrefix(line, `"`), "1"):
		return pos.Fatalf("this seems to be CSV; save it with tabs between columns")
	case !tabbed && !firstID([]byte(line)):
		return pos.Errorf("this seems to be plain text or word links, where CoNLL is expected; ftag tag turns text into CoNLL")
	}
	return pos.Errorf("%d columns where CoNLL has 6, 8 or 10; separate them with tabs, and check whether the file was cut short", n)
}

func idError(pos stream.Position, line, id string) error {
	if seemsLinks(line) || seemsHeader(line) || !strings.Contains(line, "\t") {
		return columnError(pos, line, 0, true)
	}
	if strings.HasPrefix(id, `"`) {
		return pos.Fatalf("the columns seem to be in quotes, as a spreadsheet writes them; save the file without quoting")
	}
	return pos.Errorf("ID %.20q is not a number; CoNLL lines start with the word's number", id)
}
