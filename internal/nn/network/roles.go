package network

import "treegraft/internal/nn/matrix"

// The roles that a word plays in arcs.
const (
	asDependent = iota
	asHead
	asLabelledDependent
	asLabelledHead
	roles
)

// The roleLayer gives each word a vector for each of its roles. The headLayer reads the first two, and
// the labelLayer the others. As each role has one reader, that sets its gradient, and need not add to it.
type roleLayer struct {
	*pass
	weights *dense
	output  signal
}

func newRoleLayer(p *pass) *roleLayer { return &roleLayer{pass: p, weights: p.net.denses[rolesName]} }

func (l *roleLayer) resize(words int) { l.output.resize(words, l.weights.out, l.training()) }

func (l *roleLayer) input() signal { return l.top.columns(0, l.weights.in) }

// role is the view of one role.
func (l *roleLayer) role(n int) signal { return l.output.columns(n*l.net.Role, (n+1)*l.net.Role) }

// rectified is the two roles that score heads. The other two are rectified once they have been added up.
func (l *roleLayer) rectified() signal { return l.output.columns(0, (asHead+1)*l.net.Role) }

func (l *roleLayer) forward(w *worker, s shard) {
	l.weights.apply(w, s.rows(l.output.value), s.rows(l.input().value))
	value := l.rectified().value
	for row := range s.words() {
		matrix.Rectify(value.Row(row), value.Row(row))
	}
	l.noise.drop(rolesSite(l.net), s, value, value)
}

func (l *roleLayer) back(w *worker, s shard) {
	rectified := l.rectified()
	l.noise.drop(rolesSite(l.net), s, rectified.gradient, rectified.gradient)
	for row := range s.words() {
		matrix.RectifyBack(rectified.gradient.Row(row), rectified.value.Row(row))
	}
	l.weights.addBack(w, s.rows(l.input().gradient), s.rows(l.output.gradient))
}

func (l *roleLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, usualPace, l.input().value, l.output.gradient)
}
