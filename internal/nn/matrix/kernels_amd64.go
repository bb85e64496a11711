//go:build !purego

package matrix

import "golang.org/x/sys/cpu"

func amd64Bytes(tiles byteTiles, sumStart func(first, second int32) uint32) *byteKernels {
	return &byteKernels{tiles: tiles, quantize: quantizeAVX2, leftFlip: signBits, sumStart: sumStart}
}

func accelerated() []*kernels {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	plain := kernels{
		name:          "avx2",
		full:          []tiles{tilesAVX2x16},
		bytes:         amd64Bytes(byteTilesAVX2, startOfHalves),
		transpose:     transposeAVX2,
		vectorKernels: vectorsAVX2,
	}
	list := []*kernels{&plain}
	if cpu.X86.HasAVXVNNI {
		dots := plain
		dots.name = "avx2-vnni"
		dots.bytes = amd64Bytes(byteTilesAVXVNNI, startOfWhole)
		list = append(list, &dots)
	}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW {
		return list
	}
	wide := kernels{
		name:          "avx512",
		full:          []tiles{tilesAVX512x64, tilesAVX512x16},
		bytes:         plain.bytes,
		transpose:     transposeAVX2,
		vectorKernels: vectorsAVX512,
	}
	if cpu.X86.HasAVX512VNNI {
		wide.bytes = amd64Bytes(byteTilesAVX512VNNI, startOfWhole)
	}
	if !cpu.X86.HasAVX512BF16 {
		return append(list, &wide)
	}
	half := wide
	half.name = "avx512-bf16"
	half.half = []tiles{tilesBF16x64, tilesBF16x16}
	half.narrow = narrowAVX512
	// AMD's cores run the bfloat16 instruction as fast as a float32 multiply-add, which doubles
	// their rate. Intel's, known here by their matrix unit, do not, so there float32 stays the default.
	if cpu.X86.HasAMXBF16 {
		return append(list, &half, &wide)
	}
	return append(list, &wide, &half)
}
