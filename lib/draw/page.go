// Package draw writes trees, alignments and charts as self-contained HTML with inline SVG and no script.
//
// A sentence is a row of words, with each arc drawn as a rounded bracket from head to dependent. Short arcs lie low
// and longer ones above them, so that only arcs that really cross do so on the page. All text is escaped, and every
// measure is in pixels.
package draw

import (
	"fmt"
	"html"
	"io"
	"unicode"

	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/width"
)

const pageStart = `<!DOCTYPE html>
<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>%[1]s</title>
<style>
body{font:15px/1.4 system-ui,sans-serif;color:#1c2128;background:#fff;margin:1.5em}
h1{font-size:1.4em} h2{font-size:1.15em;margin-top:1.6em}
figure{margin:0;padding:.7em 0;border-top:1px solid #d8dee4;content-visibility:auto;contain-intrinsic-size:auto 240px}
figcaption,.key{color:#57606a;font-size:13px} figure div{overflow-x:auto} svg{display:block}
text{text-anchor:middle;fill:currentColor;unicode-bidi:plaintext} path{fill:none;stroke:currentColor}
.tag{font-size:11px;color:#57606a} .label{font-size:11px;paint-order:stroke;stroke:#fff;stroke-width:4px}
.arc{color:#1f5fa8} path:hover{stroke-width:3} .frag{color:#b35900} path.frag,.weak{stroke-dasharray:4 3}
.wrong{color:#cf222e} path.wrong{stroke-width:1.8} .strong{color:#1a7f37;stroke-width:1.5} .weak{color:#8c959f}
table{border-collapse:collapse} td,th{padding:2px 10px;text-align:right} td:first-child,th:first-child{text-align:left}
.bar{height:8px;background:#1f5fa8;margin:1px 0} .bar+.bar{background:#8cb8e8}
</style></head><body>
<h1>%[1]s</h1>
<p class="key">Arrows point from head to dependent. A dashed orange FRAG marks a word whose head is unknown.</p>
`

// Page writes a page whose body is what the function writes to w.
func Page(w io.Writer, title string, body func() error) error {
	if _, err := fmt.Fprintf(w, pageStart, html.EscapeString(title)); err != nil {
		return err
	}
	if err := body(); err != nil {
		return err
	}
	_, err := io.WriteString(w, "</body></html>\n")
	return err
}

// textWidth is a generous guess, in pixels, since the reader's font is not known.
func textWidth(text string, size int) int {
	tenths := 0 // of the font's size
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r): // an accent takes no room
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			tenths += 11
		case unicode.IsUpper(r), r == 'm', r == 'w':
			tenths += 8
		default:
			tenths += 6
		}
	}
	return tenths * size / 10
}

// leaning is positive for text mostly written from right to left.
func leaning(text string) (n int) {
	for _, r := range text {
		properties, _ := bidi.LookupRune(r)
		switch properties.Class() {
		case bidi.R, bidi.AL:
			n++
		case bidi.L:
			n--
		}
	}
	return n
}

func appendText(dst []byte, class string, x, y int, text string) []byte {
	return fmt.Appendf(dst, `<text class="%s" x="%d" y="%d">%s</text>`, class, x, y, html.EscapeString(text))
}

// appendFigure wraps a drawing. One that reads from the right starts scrolled to its right end.
func appendFigure(dst []byte, caption string, w, h int, fromRight bool, drawing []byte) []byte {
	dir := "ltr"
	if fromRight {
		dir = "rtl"
	}
	dst = fmt.Appendf(dst, `<figure><figcaption>%s</figcaption><div dir="%s">`, html.EscapeString(caption), dir)
	dst = fmt.Appendf(dst, `<svg width="%d" height="%d" direction="ltr">%s</svg>`, w, h, drawing)
	return append(dst, "</div></figure>\n"...)
}

// A Bar is one row of a chart, with two percentages.
type Bar struct {
	Name   string
	Words  int
	Values [2]float64
}

// AppendChart appends a heading and a table with a pair of bars in each row.
func AppendChart(dst []byte, title string, series [2]string, bars []Bar) []byte {
	const pixelsPerPercent = 4
	dst = AppendHeading(dst, title)
	dst = fmt.Appendf(dst, `<table><tr><th></th><th>words</th><th>%s (dark)</th><th>%s (light)</th><th></th></tr>`,
		html.EscapeString(series[0]), html.EscapeString(series[1]))
	for _, b := range bars {
		dst = fmt.Appendf(dst, `<tr><td>%s</td><td>%d</td>`, html.EscapeString(b.Name), b.Words)
		dst = fmt.Appendf(dst, `<td>%.1f</td><td>%.1f</td><td>`, b.Values[0], b.Values[1])
		for _, value := range b.Values {
			dst = fmt.Appendf(dst, `<div class="bar" style="width:%.0fpx"></div>`, pixelsPerPercent*value)
		}
		dst = append(dst, "</td></tr>\n"...)
	}
	return append(dst, "</table>\n"...)
}

// AppendHeading appends the heading of a section.
func AppendHeading(dst []byte, title string) []byte {
	return fmt.Appendf(dst, "<h2>%s</h2>\n", html.EscapeString(title))
}
