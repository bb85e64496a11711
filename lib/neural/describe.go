package neural

import "treegraft/internal/model"

// Describe says what the model is, and what it was trained on.
func (m *Model) Describe() model.Description {
	about := model.Description{
		Method:  "LSTM network with a biaffine parser",
		Needs:   []string{"words"},
		Tags:    m.Tags(),
		Labels:  m.Labels(),
		Trained: m.trained,
	}
	if m.delexicalized {
		about.Method += ", delexicalized"
	}
	if m.teacher != nil {
		about.Method += ", over a frozen encoder"
		if m.teacher.languages == 0 {
			about.Method += ", adapted to one language"
		}
		about.Needs = append(about.Needs, "the encoder "+m.teacher.name)
	}
	if m.usesTags {
		about.Needs = append(about.Needs, "tags")
	} else if len(m.tags.list) > 0 {
		about.Gives = append(about.Gives, "tags")
	}
	if m.morphology.HasLemmas() {
		about.Gives = append(about.Gives, "lemmas")
	}
	if m.morphology.HasFeatures() {
		about.Gives = append(about.Gives, "features")
	}
	about.Gives = append(about.Gives, "heads", "labels")
	return about
}
