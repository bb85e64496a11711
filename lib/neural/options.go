package neural

import (
	"errors"

	"treegraft/lib/conll"
)

// Options say how to train. The zero value is the default.
type Options struct {
	// Epochs is the number of passes over the trees; 0 chooses it from their size.
	Epochs int
	Seed   uint64
	Jobs   int
	// From, if set, is a model to fine-tune: training starts from its weights. It is not changed.
	From *Model
	// Encoder, if set, makes a new model a teacher. Each file that the trees came from counts as a language.
	// With From it must be nil: a teacher brings its own.
	Encoder *Encoder
	// UseTags makes the given tags an input. Delexicalize makes them the only one.
	UseTags, Delexicalize bool
	// Noisy is for annotation that is often wrong, as projected trees are. It makes fewer passes, since
	// the network learns the regular things first and the mistakes later.
	Noisy bool
	// SwapPhrases makes new trees for each epoch, by swapping phrases between those given. It helps where they are few.
	SwapPhrases bool
	// MaskWords has the raw text teach the upper LSTMs too, which must guess words that are hidden from them.
	// It takes over half as long again, and helps a little where the corrected trees are few.
	MaskWords bool
	// Wide makes a new network's word vectors and LSTMs half as wide again. It is a little better, but larger and
	// slower. It does not go with From or Encoder.
	Wide bool
	// Dev, if given, is scored after each epoch. The best epoch is kept, and its confidence is fitted to these trees.
	Dev []*conll.Sentence
	// Log, if set, gets a line for each epoch, and Progress the share of the work that is done after each step.
	Log      func(format string, args ...any)
	Progress func(done float64)
	// Encoding, if set, gets the share of the words that a teacher's encoder has read, before any training.
	Encoding func(done float64)
}

// fillIn gives the hooks that are not set something to call.
func (o *Options) fillIn() {
	if o.Log == nil {
		o.Log = func(string, ...any) {}
	}
	if o.Encoding == nil {
		o.Encoding = func(float64) {}
	}
}

func (o *Options) trainsTeacher() bool {
	return o.Encoder != nil || o.From != nil && o.From.teacher != nil
}

// check refuses options that do not go together, or that the corpus cannot serve.
func (o *Options) check(c *Corpus) error {
	describesWords := c.tagged > 0 || len(c.examples.List) > 0
	switch {
	case c.arcs == 0 && (o.From == nil || !describesWords):
		return errNothing
	case o.From != nil && o.Encoder != nil:
		return errors.New("a model cannot be given an encoder once it is trained; train a new one")
	case o.Wide && (o.From != nil || o.Encoder != nil):
		return errors.New("only a new network without an encoder can be made wide")
	case o.Delexicalize && (o.Encoder != nil || o.From != nil && !o.From.delexicalized):
		return errors.New("a model that reads words cannot be delexicalized; train a new one, without an encoder")
	case (o.UseTags || o.Delexicalize) && c.tagged == 0:
		return errors.New("there are no tags to use; tag the sentences, or train from their words alone")
	case o.MaskWords && c.textWords == 0:
		return errors.New("there is no raw text to mask words in; give some, or train without masking")
	case o.trainsTeacher() && (c.textWords > 0 || c.vectors.width > 0):
		return errors.New("a teacher learns nothing from raw text or word vectors; adapt it to the text instead")
	}
	return nil
}
