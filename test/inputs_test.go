package test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	fmt.Fprint(w, text)
	w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func replacing(old, new string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, new) }
}

func utf16(order unicode.Endianness) func(string) string {
	return func(text string) string {
		text, _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		return text
	}
}

var anyFile = map[string]func(string) string{
	"CRLF": replacing("\n", "\r\n"), "CR": replacing("\n", "\r"), "trailing tab": replacing("\n", "\t\n"), "trailing space": replacing("\n", " \n"),
	"UTF-16LE": utf16(unicode.LittleEndian), "UTF-16BE": utf16(unicode.BigEndian),
	"BOMs":             func(s string) string { return "\ufeff" + strings.Replace(s, "\n", "\n\ufeff", 1) },
	"no final newline": func(s string) string { return strings.TrimRight(s, "\n") },
	"two gzip members": func(s string) string { return gzipped(s[:len(s)/2]) + gzipped(s[len(s)/2:]) },
	"two zstd frames":  func(s string) string { return zstded(s[:len(s)/2]) + zstded(s[len(s)/2:]) },
}

var conllFile = map[string]func(string) string{
	"doubled blank lines": replacing("\n\n", "\n\n\n"), "spaces between sentences": replacing("\n\n", "\n  \n"),
	"no blank lines": replacing("\n\n", "\n"), "spaces for tabs": replacing("\t", "  "),
	"padded tags":         replacing("\tNOUN\tNOUN\t", "\t NOUN\tNOUN \t"),
	"leading blank lines": func(s string) string { return "\n\n" + s },
}

func TestUntidyFilesReadAsCleanOnes(t *testing.T) {
	slow(t)
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		want := p.ok(u.String()).out
		for i, variants := range []map[string]func(string) string{anyFile, conllFile} {
			for variant, change := range variants {
				for _, name := range u.inputs() {
					text := p.read(name)
					if i == 0 || strings.HasSuffix(name, ".conll") {
						text = change(text)
					}
					p.write(name+".untidy", text)
				}
				p.prints(u.with("%.untidy")+" # "+variant, want)
			}
		}
	})
}

func TestDamagedAndForeignFilesAreRefused(t *testing.T) {
	slow(t)
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		for _, name := range u.inputs() {
			z, g := zstded(p.read(name)), gzipped(p.read(name))
			for _, c := range [][2]string{
				{z[:len(z)-5], "truncated or corrupt"}, {g[:len(g)-5], "truncated or corrupt"}, {g[:len(g)-8] + "12345678", "truncated or corrupt"},
				{"\xfd7zXZ\x00\x00", "xz data is truncated"}, {"BZh91AY&SY\x00", "bzip2 data is truncated"}, {"PK\x03\x04", "spreadsheet"},
			} {
				p.write("bad", c[0])
				p.says(u.but(name, "bad"), 1, "bad:", c[1])
			}
			p.says(u.but(name, "absent"), 1, "absent: cannot open")
			p.says(u.but(name, "."), 1, ".:", "directory")
		}
	})
}

func TestCodePages(t *testing.T) {
	p := newPlace(t)
	for _, name := range []string{"de.conll", "de.txt", "forward.A3"} {
		text, _ := charmap.ISO8859_1.NewEncoder().String(p.read(name))
		p.write("latin."+name, text)
	}
	for name, tool := range map[string]string{"de.conll": "fmalt parse -m fmalt.model", "de.txt": "ftag tag -m ftag.model", "forward.A3": "symalign --method both"} {
		p.same(tool+" --encoding latin-1 latin."+name, tool+" "+name)
		p.says(tool+" latin."+name, 1, "latin."+name+":", "--encoding")
	}
	p.says("fragfilter latin.de.conll", 1, "fragfilter: latin.de.conll:2: ")
	p.prints("fragfilter --encoding bytes latin.de.conll", p.read("latin.de.conll"))
	p.says("fragfilter --encoding klingon de.conll", 2, "klingon")
}

// trees turns "form head label" lines into CoNLL.
func trees(lines ...string) string {
	text, id := "", 0
	for _, line := range lines {
		if f := strings.Split(line, " "); len(f) == 3 {
			id++
			text += fmt.Sprintf("%d\t%s\t_\tNOUN\tNOUN\t_\t%s\t%s\t_\t_\n", id, strings.ReplaceAll(f[0], "~", " "), f[1], f[2])
		} else {
			text += strings.ReplaceAll(line, "|", "\t") + "\n"
		}
	}
	return text + "\n"
}

func TestOddFormsAreOrdinaryWords(t *testing.T) {
	p := newPlace(t)
	odd := trees("# 0 root", "_ 1 a", "NULL 1 b", "({ 1 c", "||| 1 d", "New~York 1 e", "a\u00a0b 1 f", "c\u2028d 1 g", "}) 1 h")
	p.write("odd", odd)
	p.write("links", "0-0 1-1 2-2 3-3 4-4 5-5 6-6 7-7 8-8\n")
	p.prints("convscheme --format text odd", "# _ NULL ({ ||| New_York a\u00a0b c\u2028d })\n")
	for _, to := range []string{"--to giza", "--to bal", "--method both"} {
		p.prints("symalign --source odd --target odd "+to+" links | projdep --source odd --target odd", odd)
	}
	p.prints("convscheme --format text odd | projdep --source odd --target - links | uas -p --json odd | grep -c '\"las\":100'", "1\n")
}

func TestRangesAndEmptyNodesAreNotPositions(t *testing.T) {
	p := newPlace(t)
	const empty, span, inside = "0.1|e|_|_|_|_|_|_|_|_", "1-2|ab|_|_|_|_|_|_|_|_", "1.1|f|_|_|_|_|_|_|_|_"
	want := trees("# c", empty, span, "a 2 x", inside, "b 0 root")
	p.write("source", trees("1-2|yz|_|_|_|_|_|_|_|_", "y 0 root", "z 1 x"))
	p.write("target", trees("# c", empty, span, "a _ _", inside, "b _ _"))
	p.prints("echo 0-1 1-0 | projdep --source source --target target", want)
	p.write("want", want)
	for _, tool := range []string{"fmalt parse -m fmalt.model --keep-arcs", "fmst parse -m fmst.model --keep-arcs", "fmst vote want", "ftag tag -m ftag.model --keep-tags", "convscheme"} {
		p.prints(tool+" want", want)
	}
}

var treeReaders = []string{"fragfilter bad", "convscheme --input-format conll bad", "fmalt train -m m bad", "fmst parse -m fmst.model --keep-arcs bad",
	"fmst vote bad bad", "uas bad bad", "projdep --source bad --target de.txt pairs"}

func TestBadTreesAreRefusedWithTheirLine(t *testing.T) {
	p := newPlace(t)
	for text, phrases := range map[string][]string{
		trees("a 0 root", "b 3 x", "c 2 x"):                {"bad:2: ", "cycle"},
		trees("# c", "a 0 root", "b 7 x"):                  {"bad:3: ", "out of range"},
		trees("a 0 root", "3|c|_|X|X|_|1|x|_|_"):           {"bad:2: ", "ID 3"},
		trees("a one root"):                                {"bad:1: ", "HEAD"},
		trees("1|a|a|a|NN|NN|_|_|0|0|ROOT|ROOT|_|_"):       {"bad:1: ", "CoNLL-2009"},
		trees("ID|FORM|LEMMA|UPOS|XPOS|FEATS|HEAD|DEPREL"): {"bad:1: ", "header row"},
		trees(`"1"|"a"|"_"|"X"|"X"|"_"`):                   {"bad:1: ", "quotes"},
		"1,a,_,X,X,_,0,root,_,_\n":                         {"bad:1: ", "CSV"},
		p.read("pairs"):                                    {"bad:1: ", "word links"},
		strings.Repeat(p.read("forward.links"), 100):       {"bad:1: ", "word links"},
		p.read("forward.A3"):                               {"bad:2: ", "word links"},
		p.read("de.txt"):                                   {"bad:1: ", "plain text"},
	} {
		p.write("bad", text)
		for _, tool := range treeReaders {
			p.says(tool, 1, phrases...)
		}
	}
	p.says("projdep --source en.conll --target pairs de.conll", 1, "seems to be")
	p.says("ftag tag -m ftag.model forward.links", 1, "forward.links:1: ", "word links")
	p.says("symalign en.conll", 1, "en.conll:1: ", "CoNLL")
	p.says("symalign bitext", 1, "bitext:1: ", "symalign align")
}

func TestRootsAndUnknownHeads(t *testing.T) {
	p := newPlace(t)
	p.write("t", trees("a 0 null", "b 0 ROOT", "c _ _", "d -1 _", "e 2 x", "f 0 FRAG"))
	p.prints("echo 0-0 1-1 2-2 3-3 4-4 5-5 | projdep --source t --target t", trees("a 0 null", "b 0 ROOT", "c 0 FRAG", "d 0 FRAG", "e 2 x", "f 0 FRAG"))
	p.prints("convscheme --unattached minus-one t | cut -sf7 | xargs", "0 0 -1 -1 2 -1\n")
	p.prints("convscheme --unattached underscore t | cut -sf7 | xargs", "0 0 _ _ 2 _\n")
	p.prints("uas -q t t | grep -c '3 / 3 '", "3\n")
	p.write("gold", trees("a 0 root"))
	p.write("frag", trees("a 0 FRAG"))
	p.prints("uas -q gold frag | grep -c '0 / 1 '", "3\n")
	for _, tool := range []string{"fmalt", "fmst"} {
		p.prints(tool+" train -m m t && "+tool+" parse -m m t | cut -sf7 | grep -cx 0", "1\n")
	}
}

func TestEmptyInput(t *testing.T) {
	each(t, slices.Concat(streaming, gathering), func(p place, u use) {
		switch line := u.with("/dev/null"); {
		case strings.Contains(line, "--profile"):
			p.says(line, 1, "empty")
		case regexp.MustCompile(`train|score|uas|jackknife|pick`).MatchString(line):
			p.says(line, 1, "there is nothing to")
		default:
			p.prints(line, "")
		}
	})
}

func TestEmptySentencesKeepTheirPlace(t *testing.T) {
	p := newPlace(t)
	p.ok(`printf 'The dog\n\nWe\n' | ftag tag -m ftag.model | fmst parse -m fmst.model > s; printf 'Der Hund\nNa\n\n' > t`)
	p.prints("convscheme --format text s", "The dog\n\nWe\n")
	p.prints("symalign align -m symalign.model s t | tail -n 2", "\n\n")
	p.prints("symalign align -m symalign.model --method both s t | projdep --source s --target t | convscheme --format text", "Der Hund\nNa\n\n")
}

func TestUnequalInputsAreRefused(t *testing.T) {
	each(t, slices.Concat(streaming, gathering[:2], gathering[len(gathering)-1:]), func(p place, u use) {
		for _, name := range u.inputs() {
			if len(u.inputs()) == 1 {
				return
			}
			p.write("short", strings.Join(records(name, p.read(name))[:100], ""))
			if r := p.says(u.but(name, "short"), 1, "sentence 101 ", "short ends after 100"); strings.Contains(r.out, "score") {
				p.Error(r)
			}
		}
	})
	p := newPlace(t)
	p.ok("sed s/brother/sister/ en.conll > other")
	for _, tool := range []string{"uas", "fmst vote"} {
		p.says(tool+" en.conll other", 1, "other:18: sentence 3 ", "en.conll:18", "sister")
	}
}

// records splits a file into sentences or pairs.
func records(name, text string) (all []string) {
	if strings.HasSuffix(name, ".conll") {
		all = strings.SplitAfter(text, "\n\n")
		return all[:len(all)-1]
	}
	size := 1
	if strings.HasSuffix(name, ".A3") || strings.HasSuffix(name, ".bal") {
		size = 3
	}
	for lines := range slices.Chunk(slices.Collect(strings.Lines(text)), size) {
		all = append(all, strings.Join(lines, ""))
	}
	return all
}

func TestSkipKeepsStreamsInStep(t *testing.T) {
	each(t, streaming, func(p place, u use) {
		for _, name := range u.inputs() {
			all := records(name, p.read(name))
			all[4] = strings.TrimRight(all[4], "\n") + "\xff" + all[4][len(strings.TrimRight(all[4], "\n")):]
			p.write("bad", strings.Join(all, ""))
			p.says(u.but(name, "bad"), 1, "bad:")
			r := p.says(u.but(name, "bad")+" --on-error skip", 0, "warning: bad:", "1 skipped")
			if before, after := p.ok(u.String()+" --range :4").out, p.ok(u.String()+" --range 6:").out; !strings.HasPrefix(r.out, before) || !strings.HasSuffix(r.out, after) {
				p.Error(r)
			}
		}
	})
}

func TestTagsThatTheModelCannotUse(t *testing.T) {
	p := newPlace(t)
	for _, tool := range []string{"fmalt parse -m fmalt.model", "fmst parse -m fmst.model"} {
		p.says("convscheme de.txt | "+tool, 1, "stdin:1: ", "ftag")
		p.says(tool+" de.txt", 1, "de.txt:1: ", "ftag")
		p.says("sed 's/NOUN/NN/g; s/DET/ART/g; s/VERB/VVFIN/g' de.conll | "+tool, 1, "ART NN VVFIN", "convscheme --map-tags")
		p.says("sed 's/NUM/CARD/g' de.conll | "+tool, 0, "warning", "CARD")
	}
	p.says("convscheme --map-tags tags.map de.conll | projdep --source en.conll --target - --match-tags pairs", 1, "hardly overlap")
	p.says("projdep --source en.conll --target de.txt --match-tags pairs", 1, "hardly overlap")
}

func TestWordsStayTextInHTML(t *testing.T) {
	p := newPlace(t)
	p.write("<i>", "# sent_id = <script>\n1\t<script>\t_\t<script>\t_\t_\t0\t<script>\t_\t_\n2\t&\t_\tX\t_\t_\t1\t\"&\t_\t_\n")
	for _, line := range []string{"convscheme --format html '<i>'", "echo 0-0 | projdep --source '<i>' --target '<i>' --format html",
		"fragfilter --drop-arcs 1 '<i>' > '<i>2'; uas -p --html - '<i>' '<i>2'"} {
		if r := p.ok(line); regexp.MustCompile(`<script|<i>|>&<|src=|href=`).MatchString(r.out) || !strings.Contains(r.out, ">&lt;script&gt;<") || !strings.Contains(r.out, ">&amp;<") {
			t.Error(r)
		}
	}
}
