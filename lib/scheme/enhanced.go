package scheme

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"treegraft/lib/conll"
)

// The enhanced graph of CoNLL-U is in the column DEPS, as in "2:nsubj|4.1:obj", and may have empty nodes besides
// the words. It is optional, but must be whole where it is given: every node can be reached from the root.

// A node is a word, the root (word 0), or the nth empty node after one of those.
type node struct{ word, empty int }

func parseNode(id string) (n node, ok bool) {
	word, empty, isEmpty := strings.Cut(id, ".")
	var wordErr, emptyErr error
	n.word, wordErr = strconv.Atoi(word)
	if isEmpty {
		n.empty, emptyErr = strconv.Atoi(empty)
	}
	return n, wordErr == nil && emptyErr == nil
}

func isEmptyNode(e conll.Extra) bool { return !e.IsComment() && !e.IsRange() }

func hasGraph(s *conll.Sentence) bool { return len(s.Words) > 0 && s.Words[0].Deps != conll.None }

// dropGraph removes DEPS and the empty nodes, which the format allows only in a graph.
func dropGraph(s *conll.Sentence) {
	s.DropEnhanced()
	s.Extras = slices.DeleteFunc(s.Extras, isEmptyNode)
}

// copyTreeToGraph gives a sentence the least graph, which is its tree.
func copyTreeToGraph(s *conll.Sentence) {
	for i := range s.Words {
		w := &s.Words[i]
		w.Deps = strconv.Itoa(w.Head) + ":" + w.Label
	}
}

// A graph lists the dependents of every node that the sentence has.
type graph map[node][]node

// tidyGraph sorts DEPS, and drops the arcs that are repeated or lead nowhere, as merging two words leaves them.
// It reports whether the sentence then has a whole graph.
func tidyGraph(s *conll.Sentence) (isWhole bool) {
	if !hasGraph(s) {
		return false
	}
	g := make(graph, len(s.Words)+1)
	for id := range len(s.Words) + 1 {
		g[node{word: id}] = nil
	}
	emptyNodes := map[int]node{} // by their index in Extras
	var last node
	for i, e := range s.Extras {
		if !isEmptyNode(e) {
			continue
		}
		want := node{word: e.After, empty: 1}
		if last.word == e.After {
			want.empty += last.empty
		}
		if got, _ := parseNode(columnsOf(e)[idColumn]); got != want {
			return false
		}
		g[want], emptyNodes[i], last = nil, want, want
	}
	for i := range s.Words {
		s.Words[i].Deps = g.add(node{word: i + 1}, s.Words[i].Deps)
	}
	for i, n := range emptyNodes {
		columns := columnsOf(s.Extras[i])
		columns[depsColumn] = g.add(n, columns[depsColumn])
		s.Extras[i].Text = strings.Join(columns, "\t")
	}
	return g.isConnected()
}

// add takes in the arcs into a node, and returns their column, tidied.
func (g graph) add(dependent node, deps string) string {
	type arc struct {
		head node
		text string
	}
	arcs := make([]arc, 0, 4)
	for text := range strings.SplitSeq(deps, "|") {
		id, label, _ := strings.Cut(text, ":")
		head, isID := parseNode(id)
		if _, exists := g[head]; isID && exists && label != "" && head != dependent {
			arcs = append(arcs, arc{head, text})
			g[head] = append(g[head], dependent)
		}
	}
	if len(arcs) == 1 {
		return arcs[0].text
	}
	slices.SortFunc(arcs, func(a, b arc) int {
		return cmp.Or(a.head.word-b.head.word, a.head.empty-b.head.empty, strings.Compare(a.text, b.text))
	})
	var texts []string
	for _, a := range slices.Compact(arcs) {
		texts = append(texts, a.text)
	}
	return cmp.Or(strings.Join(texts, "|"), conll.None)
}

// isConnected reports whether every node can be reached from the root. It uses up the graph.
func (g graph) isConnected() bool {
	for waiting := []node{{}}; len(waiting) > 0; {
		n := waiting[0]
		waiting = append(waiting[1:], g[n]...)
		delete(g, n)
	}
	return len(g) == 0
}
