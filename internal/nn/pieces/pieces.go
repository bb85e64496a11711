// Package pieces cuts words into the pieces that a pretrained encoder knows.
//
// An encoder is only as good as the likeness of its input to what it was trained on, so the aim is the very
// pieces that Hugging Face's tokenizers library gives, oddities included. A word passes through its four stages:
//
//  1. Added tokens, such as <s>, are picked out whole (added.go).
//  2. The rest is normalized (normalize.go, charsmap.go).
//  3. It is divided into chunks, at spaces and perhaps at punctuation (chunks.go).
//  4. A model cuts each chunk into pieces of its vocabulary (unigram.go, wordpiece.go).
//
// The Go libraries for this either cut Unigram models greedily or lack SentencePiece's normalizer.
package pieces

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"math"
	"strings"
	"unicode"
)

// An ID is the number of a piece, and so of a row of the encoder's embeddings.
type ID = int32

// A model cuts a chunk into pieces, and appends them to ids.
type model interface {
	cut(ids []ID, chunk string) []ID
}

// A piece is an entry of a vocabulary. Its score is a log probability in a Unigram model, and otherwise 0.
type piece struct {
	text  string
	score float64
}

// A Tokenizer cuts words into pieces. It may be used from many goroutines.
type Tokenizer struct {
	// Start and End go around a sentence. Unknown stands for text that no piece covers.
	Start, End, Unknown ID

	vocabulary  []piece
	normalizers []normalizer
	chunkers    []chunker
	model       model
	// Added tokens are sought either in the word as it is written, or after normalizing.
	addedRaw, addedNormalized addedTokens
	size                      int
}

// Append appends the pieces of a word to ids. A word of spaces or invisible characters may have none.
func (t *Tokenizer) Append(ids []ID, word string) []ID {
	word = strings.ToValidUTF8(word, string(unicode.ReplacementChar))
	return t.addedRaw.cut(ids, word, func(ids []ID, text string) []ID {
		return t.addedNormalized.cut(ids, t.normalize(text), t.cutNormalized)
	})
}

func (t *Tokenizer) normalize(text string) string {
	for _, normalize := range t.normalizers {
		text = normalize(text)
	}
	return text
}

func (t *Tokenizer) cutNormalized(ids []ID, text string) []ID {
	chunks := []string{text}
	for _, divide := range t.chunkers {
		var finer []string
		for _, chunk := range chunks {
			finer = append(finer, divide(chunk)...)
		}
		chunks = finer
	}
	for _, chunk := range chunks {
		ids = t.model.cut(ids, chunk)
	}
	return ids
}

// Size is one more than the highest ID.
func (t *Tokenizer) Size() int { return max(t.size, len(t.vocabulary)) }

// Digest identifies the tokenizer by its vocabulary and by what its normalizer does to letters. So it is
// the same whichever kind of file the tokenizer was read from, and however that file was laid out.
func (t *Tokenizer) Digest() [sha256.Size]byte {
	// Letters have been where they are in these blocks, Latin to Cyrillic, since long before any encoder.
	const lastProbe = 0x4ff
	var content []byte
	for _, p := range t.vocabulary {
		content = binary.AppendUvarint(content, uint64(len(p.text)))
		content = append(content, p.text...)
		content = binary.LittleEndian.AppendUint32(content, math.Float32bits(float32(p.score)))
	}
	for r := rune(0); r <= lastProbe; r++ {
		if unicode.IsLetter(r) {
			content = append(content, strings.TrimSpace(t.normalize(string(r)))...)
		}
	}
	return sha256.Sum256(content)
}

// index maps the text of each piece to its ID. Of two pieces with the same text, the later counts.
func index(vocabulary []piece) map[string]ID {
	ids := make(map[string]ID, len(vocabulary))
	for id, p := range vocabulary {
		ids[p.text] = ID(id)
	}
	return ids
}

// findEnds sets Start and End to the usual pieces of XLM-RoBERTa or of BERT.
func (t *Tokenizer) findEnds(ids map[string]ID) error {
	for _, names := range [][2]string{{"<s>", "</s>"}, {"[CLS]", "[SEP]"}} {
		start, hasStart := ids[names[0]]
		end, hasEnd := ids[names[1]]
		if hasStart && hasEnd {
			t.Start, t.End = start, end
			return nil
		}
	}
	return errors.New("the vocabulary has neither <s> and </s> nor [CLS] and [SEP] to put around a sentence")
}
