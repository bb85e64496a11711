package check

import "fmt"

// facts states what a script needs to know of the inputs, as lines of a name and a value. New ones go at the end.
func (r *run) facts() (lines []byte) {
	add := func(name string, value any) { lines = fmt.Appendf(lines, "%s %v\n", name, value) }
	yesNo := map[bool]string{true: "yes", false: "no"}
	add("pairs", r.pairs.full)
	for _, s := range []*side{r.pairs.source, r.pairs.target} {
		format := "text"
		if s.isCoNLL {
			format = "conll"
		}
		// Filler heads count as trees only if the user has insisted, and there are no others.
		insisted := s == r.pairs.source && r.needsSourceTrees() && r.Force
		add(s.role+"-format", format)
		add(s.role+"-trees", yesNo[s.arcs > 0 && (s.census.CheckTrees() == nil || insisted)])
		add(s.role+"-tags", yesNo[len(s.tags) > 0])
		add(s.role+"-tokenized", yesNo[s.isCoNLL || s.survey.Tokenized()])
	}
	for _, a := range r.annotatedFiles() {
		add(a.role+"-sentences", a.sentences)
		add(a.role+"-text", yesNo[a.hasText])
	}
	for _, c := range r.corpora() {
		add(c.role+"-words", c.words)
	}
	if r.gold != nil {
		add("gold-trees", r.gold.trees)
		add("gold-tags-match", yesNo[r.goldTagsMatch()])
	}
	if r.text != nil {
		add("text-words", r.text.words)
	}
	if r.teacher != nil {
		add("teacher-encoder", yesNo[r.teacher.hasEncoder])
	}
	return lines
}
