package main

import "fmt"

// The integer products of bytes.go, which explains them and has the same constants.
const (
	blockSize   = 64
	blockSteps  = blockSize / 4
	leftWords   = blockSteps + 1
	largestPair = 127
	longestHalf = 178
	leastScale  = 1e-15

	cacheLine  = 64
	aheadLines = 4

	byteTileSignature = "(c []float32, cStride int, start []float32, startStride int, " +
		"a []float32, aStride int, b, ahead []float32, blocks int)"
	quantizeSignature = "(dst, src []float32, flip uint32)"
)

func byteTileName(set string, rows int) string { return fmt.Sprintf("byteTile%s_%d", set, rows) }

// byteTileTable lists the integer tiles of one instruction set.
func (d *declarations) byteTileTable(set string, width int) {
	fmt.Fprintf(d, "var byteTiles%s = byteTiles{%d, [tileRows]byteTileFunc{\n", set, width)
	for rows := 1; rows <= tileRows; rows++ {
		fmt.Fprintf(d, "%s,\n", byteTileName(set, rows))
	}
	d.WriteString("}}\n\n")
}
