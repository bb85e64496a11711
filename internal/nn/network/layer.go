package network

import "treegraft/internal/nn/matrix"

// A layer is one step of the network. It holds what it computes for a batch and, in training, the gradient of that.
type layer interface {
	// resize makes room for a batch of so many words.
	resize(words int)
	// forward computes the layer's output for a shard's rows.
	forward(w *worker, s shard)
	// back takes the gradient of the loss from the layer's output to its input. A layer
	// that scores something has no layer above it, and starts from the loss itself.
	back(w *worker, s shard)
	// lessons appends the work of updating the layer's weights, which follows back on the whole batch.
	lessons(list []lesson) []lesson
}

// A lesson sums the gradient of some weights over a whole batch, and updates them.
type lesson interface {
	learn(w *worker, o optimizer)
}

// A signal is what passes between layers: values going up and, in training, their gradient coming down.
type signal struct {
	value, gradient matrix.Matrix
}

func (s *signal) resize(words, width int, training bool) {
	s.value.Resize(words, width)
	if training {
		s.gradient.Resize(words, width)
	}
}

// columns is a view, which lasts until the next resize.
func (s signal) columns(from, to int) signal {
	return signal{s.value.Columns(from, to), s.gradient.Columns(from, to)}
}

// A pass is what all the layers share while they work on a batch.
type pass struct {
	net   *Network
	batch shard
	// top is the context that the LSTMs give a word, followed by the word's own vector.
	// Several layers read it, so each adds to its gradient, which starts at zero.
	top signal

	// The rest is for training only.
	Settings
	noise *noise
	// losses has one for each sentence of the batch.
	losses []Loss
}

func (p *pass) training() bool { return p.noise != nil }

// contexts and words are the two parts of top.
func (p *pass) contexts() signal { return p.top.columns(0, p.net.context()) }
func (p *pass) words() signal    { return p.top.columns(p.net.context(), p.net.top()) }

// start lays out a batch for some layers.
func (p *pass) start(sentences []Sentence, layers []layer) {
	p.batch = p.batch.arrange(sentences)
	p.top.resize(p.batch.end(), p.net.top(), p.training())
	for _, l := range layers {
		l.resize(p.batch.end())
	}
}

// A stack is the layers of a network, joined up. Those that its shape lacks are nil.
type stack struct {
	words    *wordLayer
	context  *contextLayer
	tags     *tagLayer
	roles    *roleLayer
	heads    *headLayer
	labels   *labelLayer
	features *featureLayer
	lemmas   *lemmaLayer
}

func newStack(p *pass, encoded Encoded) stack {
	s := stack{words: newWordLayer(p, encoded), context: newContextLayer(p), tags: newTagLayer(p), roles: newRoleLayer(p)}
	s.heads, s.labels = newHeadLayer(p, s.roles), newLabelLayer(p, s.roles)
	if len(p.net.Features) > 0 {
		s.features = newFeatureLayer(p)
	}
	if p.net.Rules > 0 {
		s.lemmas = newLemmaLayer(p)
	}
	return s
}

// list has the layers from the bottom up.
func (s stack) list() []layer {
	list := []layer{s.words, s.context, s.tags, s.roles, s.heads, s.labels}
	if s.features != nil {
		list = append(list, s.features)
	}
	if s.lemmas != nil {
		list = append(list, s.lemmas)
	}
	return list
}

// add adds m to sum.
func add(sum, m matrix.Matrix) {
	for i := range sum.Rows {
		matrix.Add(sum.Row(i), sum.Row(i), m.Row(i))
	}
}

// part is the columns of the nth of a matrix's parts, which are all of one width.
func part(m matrix.Matrix, n, width int) matrix.Matrix { return m.Columns(n*width, (n+1)*width) }
