package valid

import (
	"errors"
	"fmt"
	"strings"
)

// A Scheme is a model's tags and labels, as UD sees them. Any number of Searchers may share it.
type Scheme struct {
	labels []string
	// tags and relations have the value for each of the model's tags and labels.
	tags, relations []int
	// usable are the relations that the search may choose.
	usable set
}

// NewScheme fails if the tags or the labels are not UD's.
//
// A few strays do no harm, since the search never chooses them: a model may have learnt a slip of the pen.
// A tenth of the names is too many. UD version 1 and the Stanford labels differ from UD in more than that.
func NewScheme(tags, labels []string) (*Scheme, error) {
	if len(tags) == 0 {
		return nil, errors.New("the model has learnt no tags, and UD's rules need them")
	}
	// With these three, every sentence has a valid analysis.
	s := &Scheme{labels: labels, usable: only(root) | only(punct) | only(dep)}
	var strayTags, strayLabels []string
	for _, name := range tags {
		s.tags = append(s.tags, tagOf(name))
		if tagOf(name) == foreignTag {
			strayTags = append(strayTags, name)
		}
	}
	for _, name := range labels {
		s.relations = append(s.relations, relationOf(name))
		if relationOf(name) == foreignRelation {
			strayLabels = append(strayLabels, name)
		} else {
			s.usable |= only(relationOf(name))
		}
	}
	if err := refuseStrays("labels", strayLabels, len(labels)); err != nil {
		return nil, err
	}
	if err := refuseStrays("tags", strayTags, len(tags)); err != nil {
		return nil, err
	}
	return s, nil
}

func refuseStrays(what string, strays []string, all int) error {
	const namesToAStray, shown = 10, 5
	if len(strays)*namesToAStray <= all {
		return nil
	}
	return fmt.Errorf("the model's %s are not those of Universal Dependencies: %d of %d are unknown there, such as %s",
		what, len(strays), all, strings.Join(strays[:min(shown, len(strays))], ", "))
}
