package encoder

import (
	"encoding/json"
	"errors"
	"fmt"

	"treegraft/internal/nn/matrix"
)

// config is what matters in a config.json.
type config struct {
	Type       string  `json:"model_type"`
	Width      int     `json:"hidden_size"`
	Inner      int     `json:"intermediate_size"`
	Layers     int     `json:"num_hidden_layers"`
	Heads      int     `json:"num_attention_heads"`
	Pieces     int     `json:"vocab_size"`
	Positions  int     `json:"max_position_embeddings"`
	Segments   int     `json:"type_vocab_size"`
	Epsilon    float32 `json:"layer_norm_eps"`
	Padding    int     `json:"pad_token_id"`
	Activation string  `json:"hidden_act"`
	Placing    string  `json:"position_embedding_type"`
	IsDecoder  bool    `json:"is_decoder"`
}

const (
	typeBERT       = "bert"
	typeXLMRoberta = "xlm-roberta"
)

func parseConfig(data []byte) (config, error) {
	// Another architecture may use the other fields in other ways, so the type is read alone.
	var kind struct {
		Type string `json:"model_type"`
	}
	if err := json.Unmarshal(data, &kind); err != nil {
		return config{}, fmt.Errorf("not an encoder's settings: %w", err)
	}
	if kind.Type != typeBERT && kind.Type != typeXLMRoberta {
		return config{}, fmt.Errorf("the architecture (model_type) is %q; only %s and %s are supported",
			kind.Type, typeBERT, typeXLMRoberta)
	}
	// What the file leaves out is as in the transformers library. Only XLM-RoBERTa has a use for Padding.
	c := config{
		Width: 768, Inner: 3072, Layers: 12, Heads: 12, Pieces: 30522, Positions: 512, Segments: 2,
		Epsilon: 1e-12, Padding: 1, Activation: "gelu", Placing: "absolute",
	}
	if err := json.Unmarshal(data, &c); err != nil {
		return config{}, fmt.Errorf("not an encoder's settings: %w", err)
	}
	return c, c.check()
}

func (c config) check() error {
	const mostLayers, largestSize = 1 << 10, 1 << 24
	for _, size := range []int{c.Width, c.Inner, c.Layers, c.Heads, c.Pieces, c.Positions, c.Segments} {
		if size < 1 || size > largestSize {
			return fmt.Errorf("%d cannot be a size of an encoder", size)
		}
	}
	switch {
	case c.Layers > mostLayers:
		return fmt.Errorf("num_hidden_layers is %d; the limit is %d", c.Layers, mostLayers)
	case c.Width%c.Heads != 0:
		return fmt.Errorf("hidden_size, %d, is not a multiple of num_attention_heads, %d", c.Width, c.Heads)
	case c.firstPosition() < 0:
		return fmt.Errorf("pad_token_id is %d", c.Padding)
	case c.window() < 1:
		return fmt.Errorf("max_position_embeddings, %d, leaves no room for a word", c.Positions)
	case c.Epsilon <= 0:
		return errors.New("layer_norm_eps is not positive")
	case c.Activation != "gelu":
		return fmt.Errorf("hidden_act is %q; only gelu is supported", c.Activation)
	case c.Placing != "absolute":
		return fmt.Errorf("position_embedding_type is %q; only absolute is supported", c.Placing)
	case c.IsDecoder:
		return errors.New("is_decoder is set; only encoders are supported")
	}
	return nil
}

// firstPosition is the position of a sentence's start. RoBERTa counts from just after its padding piece's ID.
func (c config) firstPosition() int {
	if c.Type == typeXLMRoberta {
		return c.Padding + 1
	}
	return 0
}

// window is the most pieces that are read at once, apart from the two around them.
// Attention takes time and memory by the square of that, so even an encoder that has more positions gets 512.
func (c config) window() int {
	const mostPositions = 512
	return min(c.Positions-c.firstPosition(), mostPositions) - 2
}

func (c config) headWidth() int { return c.Width / c.Heads }

// The kernels work on whole vectors and blocks, so each width has a padded form, whose extra weights and values
// are zeros. For the usual sizes the two forms are the same.
func padded(width int) int { return matrix.RoundUp(width, matrix.BlockSize) }

func (c config) paddedHead() int { return matrix.RoundUp(c.headWidth(), matrix.Lanes) }

// paddedHeads is the width of all the heads, side by side.
func (c config) paddedHeads() int { return padded(c.Heads * c.paddedHead()) }
