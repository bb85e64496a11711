package network

import "treegraft/internal/nn/matrix"

// The contextLayer is a pile of biLSTMs. Each reads the sum of the outputs of those
// below it, and adds its own. The first reads the words' vectors.
type contextLayer struct {
	*pass
	lstms []*biLSTM
	// sum is that of the outputs so far.
	sum signal
	// between[i] is the sum, with dropout, as the LSTM above LSTM i reads it.
	between []matrix.Matrix
	// ofRead is the gradient of what one LSTM has read.
	ofRead matrix.Matrix
}

func newContextLayer(p *pass) *contextLayer {
	l := &contextLayer{pass: p, between: make([]matrix.Matrix, p.net.Layers-1)}
	for i := range p.net.Layers {
		l.lstms = append(l.lstms, newBiLSTM(p.net, i))
	}
	return l
}

func (l *contextLayer) resize(words int) {
	l.sum.resize(words, l.net.context(), l.training())
	for i := range l.between {
		l.between[i].Resize(words, l.net.context())
	}
	for _, lstm := range l.lstms {
		lstm.resize(words)
	}
	if l.training() {
		l.ofRead.Resize(words, max(l.net.context(), l.net.Word))
	}
}

// readBy is the input of LSTM i. One past the last, it is the layer's output.
func (l *contextLayer) readBy(i int) matrix.Matrix {
	switch i {
	case 0:
		return l.words().value
	case len(l.lstms):
		return l.contexts().value
	}
	return l.between[i-1]
}

func (l *contextLayer) forward(w *worker, s shard) {
	s.rows(l.sum.value).Clear()
	for i, lstm := range l.lstms {
		lstm.forward(w, s, l.readBy(i))
		add(s.rows(l.sum.value), s.rows(lstm.trace.output))
		l.noise.drop(contextSite(i), s, l.readBy(i+1), l.sum.value)
	}
}

func (l *contextLayer) back(w *worker, s shard) {
	last, ofSum := len(l.lstms)-1, l.sum.gradient
	l.noise.drop(contextSite(last), s, ofSum, l.contexts().gradient)
	ofBetween := l.ofRead.Columns(0, l.net.context())
	for i := last; i > 0; i-- {
		l.lstms[i].back(w, s, ofBetween, ofSum)
		l.noise.drop(contextSite(i-1), s, ofBetween, ofBetween)
		add(s.rows(ofSum), s.rows(ofBetween))
	}
	ofWords := l.ofRead.Columns(0, l.net.Word)
	l.lstms[0].back(w, s, ofWords, ofSum)
	add(s.rows(l.words().gradient), s.rows(ofWords))
}

func (l *contextLayer) lessons(list []lesson) []lesson {
	for i, lstm := range l.lstms {
		list = lstm.lessons(list, l.readBy(i))
	}
	return list
}
