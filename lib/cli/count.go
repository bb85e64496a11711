package cli

// CountRead adds to the summary's count of the records read, for a tool that reads them without a Filter.
func (e *Env) CountRead(n int) { e.read.Add(int64(n)) }
