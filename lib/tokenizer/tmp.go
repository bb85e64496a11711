package tokenizer

// Model is a trained tokenizer.
type Model struct {
	abbreviations map[string]bool
	knowsUnspaced bool
}
type lattice struct{}

func (s *Splitter) expandTokens()              {}
func (s *Splitter) correctRules()              {}
func (s *Splitter) joinUnspacedWords()         {}
func (s *Splitter) abbreviationKey(int) string { return "" }
