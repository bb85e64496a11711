package pieces

import "unicode/utf8"

// BERT's settings, which a vocab.txt takes for granted.
const (
	bertContinuation = "##"
	bertLongestChunk = 100
	bertUnknown      = "[UNK]"
)

// wordPiece cuts a chunk greedily, always taking the longest piece that fits (Devlin and others 2019).
// If that gets stuck, the whole chunk is the unknown piece.
type wordPiece struct {
	ids map[string]ID
	// continuation is written before every piece but the first of a chunk.
	continuation string
	longestChunk int // in characters
	unknown      ID
}

func (w *wordPiece) cut(ids []ID, chunk string) []ID {
	if utf8.RuneCountInString(chunk) > w.longestChunk {
		return append(ids, w.unknown)
	}
	first := len(ids)
	for prefix := ""; chunk != ""; prefix = w.continuation {
		id, length := w.longestStart(prefix, chunk)
		if length == 0 {
			return append(ids[:first], w.unknown)
		}
		ids = append(ids, id)
		chunk = chunk[length:]
	}
	return ids
}

// longestStart returns the longest piece that is prefix and then a start of text, and the length of that start.
func (w *wordPiece) longestStart(prefix, text string) (ID, int) {
	for candidate := prefix + text; len(candidate) > len(prefix); {
		if id, known := w.ids[candidate]; known {
			return id, len(candidate) - len(prefix)
		}
		_, size := utf8.DecodeLastRuneInString(candidate)
		candidate = candidate[:len(candidate)-size]
	}
	return 0, 0
}
