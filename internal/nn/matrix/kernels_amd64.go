//go:build !purego

package matrix

import "golang.org/x/sys/cpu"

func accelerated() []*kernels {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	list := []*kernels{{name: "avx2", full: []tiles{tilesAVX2x16}, transpose: transposeAVX2, vectorKernels: vectorsAVX2}}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW {
		return list
	}
	wide := kernels{
		name:          "avx512",
		full:          []tiles{tilesAVX512x64, tilesAVX512x16},
		transpose:     transposeAVX2,
		vectorKernels: vectorsAVX512,
	}
	list = append(list, &wide)
	if !cpu.X86.HasAVX512BF16 {
		return list
	}
	half := wide
	half.name = "avx512-bf16"
	half.half = []tiles{tilesBF16x64, tilesBF16x16}
	half.narrow = narrowAVX512
	// AMD's cores run the bfloat16 instruction as fast as a float32 multiply-add, which doubles
	// their rate. Intel's, known here by their matrix unit, do not, so there float32 stays the default.
	if cpu.X86.HasAMXBF16 {
		return []*kernels{list[0], &half, &wide}
	}
	return append(list, &half)
}
