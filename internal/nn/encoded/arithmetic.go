package encoded

import (
	"os"

	"treegraft/internal/nn/encoder"
	"treegraft/internal/nn/matrix"
)

func arithmetic(*encoder.Encoder) string { return matrix.Kernel() + os.Getenv("TREEGRAFT_PRECISION") }
