package graph

import "math"

var impossible = float32(math.Inf(-1))

// A chart is Eisner's algorithm with siblings (McDonald and Pereira 2006) and
// grandparents (Koo and Collins 2010). Its items exist only for candidate
// arcs, so with k candidates to a word it takes time k²n², not n⁴.
//
// It works from short spans of words to long ones, and keeps the best score of each of two kinds of item.
// For an arc a into h, complete(a)[e] is the best that h's dependents on one side can do in covering the words to e.
// For an arc b out of h, incomplete[b][s] is the best up to and with b, under the arc in slot s into h.
type chart struct {
	*lattice
	cells      []float32 // the complete items, n+1 for each arc
	incomplete [][]float32
	pool       []float32         // holds the incomplete items
	ranked     map[item]*ranking // nil when only the best tree is wanted
}

func (c *chart) complete(a int) []float32 { return c.cells[a*(c.n+1):][:c.n+1] }

func fill(s []float32, value float32) []float32 {
	for i := range s {
		s[i] = value
	}
	return s
}

// run fills the chart.
func (c *chart) run(l *lattice) {
	c.lattice = l
	c.cells = fill(resized(c.cells, len(l.arcs)*(l.n+1)), impossible)
	c.pool = fill(resized(c.pool, len(l.pool)), impossible)
	c.incomplete = resized(c.incomplete, len(l.arcs))
	room := c.pool
	for i := range l.arcs {
		a := &l.arcs[i]
		c.incomplete[i], room = take(room, len(a.grand))
		c.complete(i)[a.dep] = 0 // a word covers itself with no dependents
	}
	for end := 2; end <= l.n; end++ {
		for start := end - 1; start >= 1; start-- {
			c.attach(l.find(start, end))
			c.attach(l.find(end, start))
			c.cover(start, end)
			c.cover(end, start)
		}
	}
}

// toward is the step that leads from a to b.
func toward(a, b int) int { return 2*side(a, b) - 1 }

// beyond reports whether w lies past end, as seen from head.
func beyond(head, end, w int) bool { return (w-end)*toward(head, end) > 0 }

// meet is the best way for the dependents of two neighbouring siblings to share the words between them.
func (c *chart) meet(x, y int) float32 {
	if c.arcs[x].dep > c.arcs[y].dep {
		x, y = y, x
	}
	lo, hi := c.arcs[x].dep, c.arcs[y].dep
	left, right := c.complete(x)[lo:hi], c.complete(y)[lo+1:hi+1]
	best := impossible
	for i := range left {
		score := left[i] + right[i]
		if score > best {
			best = score
		}
	}
	return best
}

// attach fills the incomplete items of an arc, if there is one. Its dependent is either
// the nearest on its side, and covers all the words up to the head, or follows a sibling.
func (c *chart) attach(index int) {
	if index < 0 || c.arcs[index].banned {
		return
	}
	b := &c.arcs[index]
	besideHead := b.head + toward(b.head, b.dep)
	asNearest := c.complete(index)[besideHead] + b.sibling[0]
	best := fill(c.incomplete[index], asNearest)
	for rank, previous := range c.inner(b) {
		if c.arcs[previous].banned {
			continue
		}
		between := c.meet(previous, index) + b.sibling[1+rank]
		for slot, score := range c.incomplete[previous] {
			score += between
			if score > best[slot] {
				best[slot] = score
			}
		}
	}
	for slot := range best {
		best[slot] += b.score + b.grand[slot]
	}
}

// cover fills the complete items from head to end, one for each arc into head.
// Each is an incomplete item for head's outermost dependent, and that dependent's own cover of the rest.
func (c *chart) cover(head, end int) {
	stride := c.n + 1
	// column[slot*stride] is the item for the arc in that slot.
	column := c.cells[min(c.first[head]*stride+end, len(c.cells)):]
	for _, index := range c.out[head][side(head, end)] {
		if beyond(head, end, c.arcs[index].dep) {
			break
		}
		rest := c.cells[index*stride+end]
		if rest == impossible {
			continue
		}
		for slot, score := range c.incomplete[index] {
			score += rest
			if score > column[slot*stride] {
				column[slot*stride] = score
			}
		}
	}
}
