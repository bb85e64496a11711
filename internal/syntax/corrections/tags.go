package corrections

import "treegraft/lib/conll"

// DropCopiedTags empties XPOS where it only repeats the tag. A speaker corrects UPOS, and would leave the copy wrong.
func DropCopiedTags(s *conll.Sentence) {
	for i := range s.Words {
		if w := &s.Words[i]; !w.HasFineTag() {
			w.SetTag(w.Tag())
			w.POS = conll.None
		}
	}
}
