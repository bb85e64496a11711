package neural

// HasVocabulary reports whether the model has learnt the words of one language by their spelling.
func (m *Model) HasVocabulary() bool { return !m.delexicalized }
