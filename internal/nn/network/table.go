package network

import "treegraft/internal/nn/matrix"

// A table has a vector for each of many things, such as atoms. A batch uses few of its rows, and updates only those.
type table struct {
	parameter
	width int
	// slots says where a row's gradient is being summed, counting from 1; it is 0 between steps.
	slots []int32
}

// lengthened returns a copy of t, which may be nil, with rows of zeros added. With no row to add it returns
// t itself, since the table of atoms is most of a network's memory.
func (t *table) lengthened(rows, width int) *table {
	if t != nil && len(t.weights) == rows*width {
		return t
	}
	longer := &table{parameter: parameter{weights: matrix.Vector(rows * width)}, width: width}
	if t != nil {
		copy(longer.weights, t.weights)
	}
	return longer
}

func (t *table) row(i int32) []float32 { return t.weights[int(i)*t.width:][:t.width] }

// prepare makes the table ready for training.
func (t *table) prepare() {
	t.parameter.prepare()
	t.slots = make([]int32, len(t.weights)/t.width)
}

// lessons divides the rows into groups, which learn apart. Each has gather add up all the gradients of a batch.
func (t *table) lessons(list []lesson, groups int, p pace, gather func(*rowSums)) []lesson {
	for group := range groups {
		list = append(list, &tableLesson{table: t, group: group, groups: groups, pace: p, gather: gather})
	}
	return list
}

type tableLesson struct {
	*table
	group, groups int
	pace          pace
	gather        func(*rowSums)
}

func (l *tableLesson) learn(w *worker, o optimizer) {
	sums := &w.rowSums
	*sums = rowSums{lesson: l, rows: sums.rows[:0], sums: sums.sums[:0]}
	l.gather(sums)
	for i, row := range sums.rows {
		o.update(l.part(int(row)*l.width, l.width), sums.sums[i*l.width:][:l.width], l.pace)
		l.slots[row] = 0
	}
}

// rowSums are the gradients of those rows of a lesson's group that a batch has used.
type rowSums struct {
	lesson *tableLesson
	rows   []int32
	sums   []float32
}

// add adds a multiple of a vector to the gradient of a row, unless the row is another group's.
func (s *rowSums) add(row int32, vector []float32, factor float32) {
	const run = 16 // successive rows go together, so that cores share no cache line of slots
	l := s.lesson
	if int(row)/run%l.groups != l.group {
		return
	}
	slot := &l.slots[row]
	if *slot == 0 {
		s.rows = append(s.rows, row)
		s.sums = append(s.sums, make([]float32, l.width)...)
		*slot = int32(len(s.rows))
	}
	matrix.AddScaled(s.sums[int(*slot-1)*l.width:][:l.width], vector, factor)
}
