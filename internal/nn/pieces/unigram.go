package pieces

import (
	"slices"
	"unicode/utf8"
)

// unigram cuts a chunk into the pieces whose probabilities have the highest product (Kudo 2018).
type unigram struct {
	vocabulary []piece
	ids        map[string]ID
	longest    int // in bytes
	// A character that is no piece is the unknown piece, with a score well below any other.
	unknown      ID
	unknownScore float64
}

func newUnigram(vocabulary []piece, unknown ID) *unigram {
	const unknownPenalty = 10
	u := &unigram{vocabulary: vocabulary, ids: index(vocabulary), unknown: unknown}
	lowest := vocabulary[0].score
	for _, p := range vocabulary {
		u.longest = max(u.longest, len(p.text))
		lowest = min(lowest, p.score)
	}
	u.unknownScore = lowest - unknownPenalty
	return u
}

// A path is the best way known to cut a chunk up to some byte: its score, and its last piece with that piece's length.
type path struct {
	score  float64
	last   ID
	length int
}

// cut is the Viterbi search. Of two equal paths the first found stays, which is the one whose last piece is longer.
func (u *unigram) cut(ids []ID, chunk string) []ID {
	best := make([]path, len(chunk)+1)
	extend := func(start, end int, id ID, score float64) {
		score += best[start].score
		if best[end].length == 0 || score > best[end].score {
			best[end] = path{score: score, last: id, length: end - start}
		}
	}
	for start := range chunk {
		_, size := utf8.DecodeRuneInString(chunk[start:])
		if _, known := u.ids[chunk[start:start+size]]; !known {
			extend(start, start+size, u.unknown, u.unknownScore)
		}
		for end := start + size; end <= min(len(chunk), start+u.longest); end++ {
			if end < len(chunk) && !utf8.RuneStart(chunk[end]) {
				continue
			}
			if id, known := u.ids[chunk[start:end]]; known {
				extend(start, end, id, u.vocabulary[id].score)
			}
		}
	}
	// The path is read from its end. A run of unknown characters is one piece.
	first := len(ids)
	for end := len(chunk); end > 0; end -= best[end].length {
		id := best[end].last
		continuesRun := id == u.unknown && len(ids) > first && ids[len(ids)-1] == u.unknown
		if !continuesRun {
			ids = append(ids, id)
		}
	}
	slices.Reverse(ids[first:])
	return ids
}
