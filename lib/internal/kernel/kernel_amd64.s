//go:build !purego

#include "textflag.h"

// func int8RowsAVX2(out *[16]float32, table *int8, keys []uint32, shift uint, scale float32)
TEXT ·int8RowsAVX2(SB), NOSPLIT, $0-52
	MOVQ  out+0(FP), DI
	MOVQ  table+8(FP), BX
	MOVQ  keys_base+16(FP), SI
	MOVQ  keys_len+24(FP), DX
	MOVQ  shift+40(FP), CX
	VPXOR Y0, Y0, Y0
	TESTQ DX, DX
	JZ    done

loop:
	MOVL      (SI), AX
	SHRL      CX, AX
	VPMOVSXBW (BX)(AX*1), Y1
	VPADDW    Y1, Y0, Y0
	ADDQ      $4, SI
	DECQ      DX
	JNZ       loop

done:
	VBROADCASTSS scale+48(FP), Y3
	VEXTRACTI128 $1, Y0, X1
	VPMOVSXWD    X0, Y0
	VPMOVSXWD    X1, Y1
	VCVTDQ2PS    Y0, Y0
	VCVTDQ2PS    Y1, Y1
	VMULPS       Y3, Y0, Y0
	VMULPS       Y3, Y1, Y1
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VZEROUPPER
	RET

// func floatRowsAVX2(out *[16]float32, table *float32, keys []uint32, shift uint)
TEXT ·floatRowsAVX2(SB), NOSPLIT, $0-48
	MOVQ   out+0(FP), DI
	MOVQ   table+8(FP), BX
	MOVQ   keys_base+16(FP), SI
	MOVQ   keys_len+24(FP), DX
	MOVQ   shift+40(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	TESTQ  DX, DX
	JZ     done

loop:
	MOVL   (SI), AX
	SHRL   CX, AX
	VADDPS (BX)(AX*4), Y0, Y0
	VADDPS 32(BX)(AX*4), Y1, Y1
	ADDQ   $4, SI
	DECQ   DX
	JNZ    loop

done:
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VZEROUPPER
	RET

// func convolveAVX2(out *[16]float32, x []float32, taps *float32)
// taps points at the tap for x[0] and out[0], and moves back one for each x.
TEXT ·convolveAVX2(SB), NOSPLIT, $0-40
	MOVQ   out+0(FP), DI
	MOVQ   x_base+8(FP), SI
	MOVQ   x_len+16(FP), DX
	MOVQ   taps+32(FP), BX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

loop:
	VBROADCASTSS (SI), Y2
	VMULPS       (BX), Y2, Y3
	VMULPS       32(BX), Y2, Y4
	VADDPS       Y3, Y0, Y0
	VADDPS       Y4, Y1, Y1
	ADDQ         $4, SI
	SUBQ         $4, BX
	DECQ         DX
	JNZ          loop

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VZEROUPPER
	RET

// func prefetch(table unsafe.Pointer, cellSize int, keys []uint32, shift uint)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVQ  table+0(FP), BX
	MOVQ  cellSize+8(FP), DI
	MOVQ  keys_base+16(FP), SI
	MOVQ  keys_len+24(FP), DX
	MOVQ  shift+40(FP), CX
	TESTQ DX, DX
	JZ    done

loop:
	MOVL       (SI), AX
	SHRL       CX, AX
	IMULQ      DI, AX
	PREFETCHT0 (BX)(AX*1)
	ADDQ       $4, SI
	DECQ       DX
	JNZ        loop

done:
	RET

// func int8QuadAVX2(out *[4]float32, table *int8, keys []uint32, shift uint, scale float32)
TEXT ·int8QuadAVX2(SB), NOSPLIT, $0-52
	MOVQ  out+0(FP), DI
	MOVQ  table+8(FP), BX
	MOVQ  keys_base+16(FP), SI
	MOVQ  keys_len+24(FP), DX
	MOVQ  shift+40(FP), CX
	VPXOR X0, X0, X0
	TESTQ DX, DX
	JZ    done

loop:
	MOVL      (SI), AX
	SHRL      CX, AX
	VPMOVSXBD (BX)(AX*1), X1
	VPADDD    X1, X0, X0
	ADDQ      $4, SI
	DECQ      DX
	JNZ       loop

done:
	VBROADCASTSS scale+48(FP), X3
	VCVTDQ2PS    X0, X0
	VMULPS       X3, X0, X0
	VMOVUPS      X0, (DI)
	RET
