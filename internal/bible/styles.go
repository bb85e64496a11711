package bible

import (
	"strings"
	"sync"
)

// A role is what a style means for the scripture text. USFM writes a style as a marker, and USX as an attribute.
type role int

const (
	unknown   role = iota
	paragraph      // a paragraph, a line of poetry or a cell, whose text belongs to the verse
	heading        // a paragraph that is not scripture: a title, a heading, an introduction or a remark
	span           // some words of the verse, in a style of their own
	aside          // a note, a figure or a label, which is left out with all that it holds
	notePart       // a part of a note, which means nothing outside one
)

// styles lists the styles of USFM 2 and 3, without the digits that give a level or a column.
// A psalm's title (d) counts as a heading unless it has a verse number, since Bibles differ in having one at all.
var styles = map[role]string{
	paragraph: `p m po pr cls pmo pm pmc pmr pi mi nb pc ph phi ps psi b pb q qr qc qm qd lh li lf lim
		tr th thr thc tc tcr tcc tch`,
	heading: `ide usfm sts rem h toc toca mt mte ms mr s sr r d sp sd cl cp cd qa lit restore periph
		imt imte is ip ipc ipi im imi ipq imq ipr iq ib ili ilit iot io iex ie`,
	span: `add addpn bk dc k nd ndx ord pn png qt qs qac sig sls tl wj em bd it bdit no sc sup rb w wg wh wa wl
		jmp ref litl lik liv ior iqt ta`,
	aside:    `f fe ef efe x ex fig rq va vp ca cat fm efm pro pl`,
	notePart: `fr fq fqa fk fl fw fp fv ft fdc xo xk xq xt xta xop xot xnt xdc`,
}

var roles = sync.OnceValue(func() map[string]role {
	roles := map[string]role{}
	for r, names := range styles {
		for name := range strings.FieldsSeq(names) {
			roles[name] = r
		}
	}
	return roles
})

// roleOf takes a style such as "q2", or "tc1-2" for a cell over two columns.
func roleOf(style string) role { return roles()[strings.TrimRight(style, "0123456789-")] }
