package aligner

import (
	"math"
	"math/rand/v2"
	"testing"

	"treegraft/internal/linear/kernel"
	"treegraft/internal/syntax/order"
	kit "treegraft/internal/testkit"
)

func randomTable(rng *rand.Rand) *jumpTable {
	table := new(jumpTable)
	for i := range table {
		table[i] = 0.01 + rng.Float32()
	}
	return table
}

// randomSheet has up to four words a side, with random odds and jumps.
func randomSheet(rng *rand.Rand) *sheet {
	sh := &sheet{Model: new(Model)}
	for d := range sh.words {
		sh.words[d] = make([]token, 1+rng.IntN(4))
		sh.jumps[d] = *randomTable(rng)
	}
	for d, words := range sh.words {
		sh.stride[d] = kernel.Padded(len(sh.words[1-d]) + 1)
		sh.odds[d] = make([]float32, len(words)*sh.stride[d])
		for i := range words {
			for j := range sh.row(d, i) {
				sh.row(d, i)[j] = float32(math.Exp(2 * rng.NormFloat64()))
			}
		}
	}
	return sh
}

// eachChoice calls f with every list of n numbers below limit.
func eachChoice(n, limit int, f func([]int)) {
	choice := make([]int, n)
	for {
		f(choice)
		i := 0
		for ; i < n && choice[i] == limit-1; i++ {
			choice[i] = 0
		}
		if i == n {
			return
		}
		choice[i]++
	}
}

// jumpProbability is that of going from one place to another, where the places are from first to last.
func jumpProbability(table *jumpTable, from, to, first, last int) float64 {
	var total float64
	for place := first; place <= last; place++ {
		total += float64(table[jumpIndex(place-from)])
	}
	return float64(table[jumpIndex(to-from)]) / total
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-4) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestHMMAgainstEveryAlignment(t *testing.T) {
	rng := kit.Rand(1)
	for try := range 200 {
		sh, d := randomSheet(rng), try%2
		rows, others := len(sh.words[d]), len(sh.words[1-d])
		var total float64
		var links [4][5]float64
		var jumps jumpCounts
		eachChoice(rows, others+1, func(linkOf []int) {
			weight, at := 1.0, 0
			var made []int
			for i, to := range linkOf {
				weight *= float64(sh.row(d, i)[to])
				if to > 0 {
					weight *= jumpProbability(&sh.jumps[d], at, to, 1, others)
					made = append(made, to-at)
					at = to
				}
			}
			weight *= float64(sh.jumps[d][jumpIndex(others+1-at)])
			total += weight
			for i, to := range linkOf {
				links[i][to] += weight
			}
			for _, jump := range made {
				jumps[jumpIndex(jump)] += weight
			}
		})

		sh.jumpCount = new([2]jumpCounts)
		sh.hmm(d)
		for i := range rows {
			for to := 1; to <= others; to++ {
				wantNear(t, "a link's probability", float64(sh.row(d, i)[to]), links[i][to]/total)
			}
		}
		for k, weight := range jumps {
			wantNear(t, "a jump's count", sh.jumpCount[d][k], weight/total)
		}
	}
}

func TestModel1PrefersTheDiagonal(t *testing.T) {
	rng := kit.Rand(2)
	for range 50 {
		sh := randomSheet(rng)
		n, m := len(sh.words[source]), len(sh.words[target])
		odds := sh.row(source, n-1)
		weights, total := make([]float64, m), 0.0
		for j := range m {
			prior := math.Exp(-3 * math.Abs((float64(n)-0.5)/float64(n)-(float64(j)+0.5)/float64(m)))
			weights[j] = prior * float64(odds[1+j])
			total += weights[j] + prior*float64(odds[0])
		}
		sh.model1(source)
		for j, weight := range weights {
			wantNear(t, "a link's probability", float64(odds[1+j]), weight/total)
		}
	}
}

func TestTreePassAgainstEveryPlacing(t *testing.T) {
	rng := kit.Rand(3)
	for range 200 {
		sh := randomSheet(rng)
		n, m := len(sh.words[source]), len(sh.words[target])
		sh.syntax = &syntax{arcs: arcJumps{byKind: map[uint32]*jumpTable{}}}
		for i, head := range kit.Forget(rng, kit.RandomTree(rng, n), 0.2)[1:] {
			sh.tree = append(sh.tree, order.Node{Head: int32(max(head-1, order.NoHead)), Label: uint32(i)})
		}
		tables := make([]*jumpTable, n)
		for i, node := range sh.tree {
			if node.Head != order.NoHead {
				tables[i] = randomTable(rng)
				sh.syntax.arcs.byKind[arcKinds(sh.tree, i)[0]] = tables[i]
			}
		}
		ownWeight := func(i, place int) float64 { return float64(sh.row(source, i)[0] + sh.row(source, i)[1+place]) }
		var context [4][4]float64
		var totals [4]float64
		eachChoice(n, m, func(places []int) {
			weight := 1.0
			for i, node := range sh.tree {
				weight *= ownWeight(i, places[i])
				if node.Head != order.NoHead {
					weight *= jumpProbability(tables[i], places[node.Head], places[i], 0, m-1)
				}
			}
			for i, place := range places {
				context[i][place] += weight / ownWeight(i, place)
				totals[i] += weight / ownWeight(i, place)
			}
		})

		var pass treePass
		pass.run(sh)
		for i := range n {
			for place, p := range pass.row(pass.context, i) {
				wantNear(t, "a place's probability", float64(p), context[i][place]/totals[i])
			}
		}
	}
}

func TestRowAgainstAMap(t *testing.T) {
	rng, want := kit.Rand(4), map[int32]float32{}
	var r row
	for range 5000 {
		class := 1 + rng.Int32N(2000)
		r.add(class, 1)
		want[class]++
	}
	for class := range int32(2500) {
		wantNear(t, "a count", float64(r.count(keyOf(class))), float64(want[class]))
	}
}
