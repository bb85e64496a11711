package neural

import (
	"io"

	"treegraft/internal/model"
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/network"
)

const kind = "fnet"

// firstFormat is the format that fnet began with. The next added the version of the
// spelling, lemmas and features, the encoder, and names for the network's weights.
const firstFormat = 2

// Save writes the model.
func (m *Model) Save(w io.Writer) error { return model.Write(w, kind, m.encode) }

// Load reads a model. For a teacher it also opens the encoder, and downloads that if it must.
func Load(r io.Reader) (*Model, error) { return LoadWith(r, EncoderOptions{}) }

// LoadWith is Load, with options for a teacher's encoder. Other models ignore them.
func LoadWith(r io.Reader, o EncoderOptions) (*Model, error) {
	m := new(Model)
	if err := model.Read(r, kind, m.decode); err != nil {
		return nil, err
	}
	if m.teacher != nil {
		if err := m.teacher.open(o); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *Model) encode(e *model.Encoder) {
	e.Describe(m.Describe())
	e.Bool(m.usesTags)
	e.Bool(m.delexicalized)
	e.Float(m.sharpness)
	e.Strings(m.tags.list)
	e.Strings(m.labels.list)
	for _, p := range m.places {
		e.Int(int(p))
	}
	m.vocabulary.encode(e)
	e.Int(m.spelling)
	m.morphology.Encode(e, len(m.tags.list))
	e.Bool(m.teacher != nil)
	if m.teacher != nil {
		m.teacher.encode(e)
	}
	m.net.Encode(e)
}

func (m *Model) decode(d *model.Decoder) {
	m.trained = d.Trained()
	m.usesTags = d.Bool()
	m.delexicalized = d.Bool()
	m.sharpness = d.Float()
	m.tags.decode(d)
	m.labels.decode(d)
	for range m.labels.list {
		m.places = append(m.places, place(d.Int(int(onRoot|underWord))))
	}
	m.vocabulary.decode(d)
	m.spelling = firstFormat
	if d.Version() > firstFormat {
		m.spelling = d.Int(d.Version())
		d.Require(m.spelling >= firstFormat)
		m.morphology.Decode(d, len(m.tags.list))
		if d.Bool() {
			m.teacher = decodeTeacher(d)
		}
	}
	m.net = network.Decode(d, m.shape(network.Widths{}))
	encodedWidth := 0
	if m.teacher != nil {
		encodedWidth = len(m.teacher.statistics.Mean)
	}
	d.Require(m.net != nil && m.net.Encoded == encodedWidth)
}

func (n *names) decode(d *model.Decoder) {
	list := d.Strings()
	for _, name := range list {
		n.number(name)
	}
	d.Require(len(n.list) == len(list) && len(list) <= maxNames)
}

func (v *vocabulary) encode(e *model.Encoder) {
	e.Int(len(v.atoms))
	for _, a := range v.atoms {
		e.Uint32(uint32(a))
		e.Uint32(uint32(a >> 32))
	}
}

func (v *vocabulary) decode(d *model.Decoder) {
	// An atom takes eight bytes here, and a byte for each of its weights later.
	const leastBytes = 8 + matrix.PanelWidth
	atoms := d.Count(leastBytes)
	v.rows = make(map[atom]int32, atoms)
	for range atoms {
		low, high := d.Uint32(), d.Uint32()
		v.add(atom(low) | atom(high)<<32)
	}
	d.Require(len(v.atoms) == atoms)
}
