// Package valid finds the likeliest analysis of a sentence that keeps the rules of Universal Dependencies for all
// languages: those that UD's validator counts as errors up to its level 3. docs/valid.md lists them.
//
// An analysis gives each word a value for each of a few variables: its head, relation and tag, and the four features
// that the rules look at. Its cost is the sum of the negative logarithms of their probabilities (see softened).
// Without the rules, the cheapest analysis is a spanning tree. The rules tie words together, as when two may not both
// be subjects, and no tree decoder can follow that. So the search is branch and bound (Land and Doig 1960):
//
//  1. Each word has a domain, the values that it may still take. Find the cheapest tree within the domains.
//  2. If that tree keeps the rules, it is the answer, unless another branch may still be cheaper.
//  3. If not, a breach is explained by a few facts, such as "3 hangs from 5, 3 is a subject, 4 hangs from 5, 4 is a
//     subject". In every valid analysis one of them is false. So make a branch for each, which narrows a domain.
//
// That is exact, but breaches that have nothing to do with each other multiply the branches. When its budget runs out,
// a greedy search takes over, which follows only the cheapest branch of each breach.
//
// The rules are the tables of rules.go, and check.go finds their breaches. The search knows no rule by name.
package valid
