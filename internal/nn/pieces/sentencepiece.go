package pieces

import (
	"errors"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// The numbers of the fields in sentencepiece_model.proto, and of the values that matter here.
const (
	modelPieces, modelTrainer, modelNormalizer = 1, 2, 3
	pieceText, pieceScore                      = 1, 2
	trainerModelType, trainerByteFallback      = 3, 35
	normalizerCharsmap                         = 2

	modelTypeUnigram = 1
)

var errNotSentencePiece = errors.New("not a SentencePiece model, or cut short")

// FromSentencePiece reads the SentencePiece model of an XLM-RoBERTa.
//
// That encoder does not use the model's own IDs. It has four special pieces in place of the model's first three,
// so that every other ID is higher by one, and <mask> at the end.
func FromSentencePiece(data []byte) (*Tokenizer, error) {
	const unknown = 3
	ownSpecials := []piece{{text: "<unk>"}, {text: "<s>"}, {text: "</s>"}}
	specials := []piece{{text: "<s>"}, {text: "<pad>"}, {text: "</s>"}, {text: "<unk>"}}

	model, err := readSentencePiece(data)
	if err != nil {
		return nil, err
	}
	sameText := func(a, b piece) bool { return a.text == b.text }
	if !slices.EqualFunc(model.pieces[:min(len(model.pieces), len(ownSpecials))], ownSpecials, sameText) {
		return nil, errors.New("the pieces do not start with <unk>, <s> and </s>, as XLM-RoBERTa's do")
	}
	t := &Tokenizer{
		Unknown:    unknown,
		vocabulary: slices.Concat(specials, model.pieces[len(ownSpecials):], []piece{{text: "<mask>"}}),
		chunkers:   []chunker{strings.Fields, metaspace{mark: spaceMark, prepend: true, split: true}.divide},
	}
	if t.normalizers, err = readCharsmap(model.charsmap); err != nil {
		return nil, err
	}
	for _, id := range []int{0, 1, 2, unknown, len(t.vocabulary) - 1} {
		t.add(addedToken{ID: ID(id), Content: t.vocabulary[id].text})
	}
	cutter := newUnigram(t.vocabulary, unknown)
	t.model = cutter
	return t, t.findEnds(cutter.ids)
}

type sentencePieceModel struct {
	pieces   []piece
	charsmap []byte
}

func readSentencePiece(data []byte) (*sentencePieceModel, error) {
	m := new(sentencePieceModel)
	return m, eachField(data, func(f field) error {
		switch f.number {
		case modelPieces:
			m.pieces = append(m.pieces, piece{})
			return eachField(f.bytes, m.readPieceField)
		case modelTrainer:
			return eachField(f.bytes, checkTrainerField)
		case modelNormalizer:
			return eachField(f.bytes, m.readNormalizerField)
		}
		return nil
	})
}

func (m *sentencePieceModel) readPieceField(f field) error {
	last := len(m.pieces) - 1
	switch f.number {
	case pieceText:
		m.pieces[last].text = string(f.bytes)
	case pieceScore:
		m.pieces[last].score = float64(math.Float32frombits(uint32(f.value)))
	}
	return nil
}

func (m *sentencePieceModel) readNormalizerField(f field) error {
	if f.number == normalizerCharsmap {
		m.charsmap = f.bytes
	}
	return nil
}

func checkTrainerField(f field) error {
	switch {
	case f.number == trainerModelType && f.value != modelTypeUnigram:
		return errors.New("the SentencePiece model is not of the type unigram, which is the only one supported")
	case f.number == trainerByteFallback && f.value != 0:
		return errors.New("a SentencePiece model with byte_fallback is not supported")
	}
	return nil
}

// A field of a protocol buffer holds either bytes or a value.
type field struct {
	number protowire.Number
	bytes  []byte
	value  uint64
}

func eachField(message []byte, visit func(field) error) error {
	for len(message) > 0 {
		number, kind, size := protowire.ConsumeField(message)
		if size < 0 {
			return errNotSentencePiece
		}
		_, _, tagSize := protowire.ConsumeTag(message)
		f, content := field{number: number}, message[tagSize:size]
		switch kind {
		case protowire.BytesType:
			f.bytes, _ = protowire.ConsumeBytes(content)
		case protowire.VarintType:
			f.value, _ = protowire.ConsumeVarint(content)
		case protowire.Fixed32Type:
			bits, _ := protowire.ConsumeFixed32(content)
			f.value = uint64(bits)
		}
		if err := visit(f); err != nil {
			return err
		}
		message = message[size:]
	}
	return nil
}
