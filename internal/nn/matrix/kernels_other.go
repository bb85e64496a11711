//go:build purego || !(amd64 || arm64)

package matrix

func accelerated() []*kernels { return nil }
