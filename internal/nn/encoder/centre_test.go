package encoder

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"treegraft/internal/nn/encoder/encodertest"
	"treegraft/internal/nn/pieces"
)

// Real encoders have a dimension that is always large. Here the bias of the first norm makes one.
func TestCentringSavesTheAccuracyThatALargeDimensionCosts(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	resave(dir, func(t *tensor, data []byte) (string, []byte) {
		if strings.HasSuffix(t.name, embeddingsNorm+bias) {
			binary.LittleEndian.PutUint32(data, math.Float32bits(-100))
		}
		return weightsFile, data
	})
	projected := func(e *Encoder) (rows [][]float32) {
		p := pass{Encoder: e, sequences: []span{{0, 4}}}
		check(p.embed([]pieces.ID{e.tokenizer.Start, 50, 60, e.tokenizer.End}))
		p.apply(e.layers[0].project, &p.projected, p.x)
		for i := range p.projected.Rows {
			rows = append(rows, p.projected.Row(i))
		}
		return rows
	}
	want, got := projected(open(t, dir, Options{Precision: Float32})), projected(open(t, dir, Options{}))
	// Without centring, each row is off by about 0.5. The start is the same in every sentence, so nothing is left to round.
	if start, rest := distance(got[:1], want[:1]), distance(got[1:], want[1:]); !(start < 1e-4 && rest < 0.05) {
		t.Errorf("the start is off by %v, and the rest by %v", start, rest)
	}
}
