//go:build !purego

#include "textflag.h"

// ADDROW adds sixteen weights of the row at AX to sixteen 16-bit sums.
#define ADDROW(offset, sums) \
	VPMOVSXBW offset(BX)(AX*1), Y4; \
	VPADDW    Y4, sums, sums

// STORE writes sixteen sums, times the scale in Y7, to out.
#define STORE(sums, lowHalf, offset) \
	VEXTRACTI128 $1, sums, X5;      \
	VPMOVSXWD    lowHalf, Y4;       \
	VPMOVSXWD    X5, Y5;            \
	VCVTDQ2PS    Y4, Y4;            \
	VCVTDQ2PS    Y5, Y5;            \
	VMULPS       Y7, Y4, Y4;        \
	VMULPS       Y7, Y5, Y5;        \
	VMOVUPS      Y4, offset(DI);    \
	VMOVUPS      Y5, (offset+32)(DI)

// func int8RowsAVX2(out []float32, table *int8, keys []uint32, shift uint, scale float32)
// out has 16, 32, 48 or 64 columns. The tests of its length go the same way for every key, and so cost little.
TEXT ·int8RowsAVX2(SB), NOSPLIT, $0-68
	MOVQ  out_base+0(FP), DI
	MOVQ  out_len+8(FP), R8
	MOVQ  table+24(FP), BX
	MOVQ  keys_base+32(FP), SI
	MOVQ  keys_len+40(FP), DX
	MOVQ  shift+56(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	TESTQ DX, DX
	JZ    store

loop:
	MOVL (SI), AX
	SHRL CX, AX
	ADDROW(0, Y0)
	CMPQ R8, $32
	JLT  next
	ADDROW(16, Y1)
	JEQ  next
	ADDROW(32, Y2)
	CMPQ R8, $64
	JLT  next
	ADDROW(48, Y3)

next:
	ADDQ $4, SI
	DECQ DX
	JNZ  loop

store:
	VBROADCASTSS scale+64(FP), Y7
	STORE(Y0, X0, 0)
	CMPQ R8, $32
	JLT  done
	STORE(Y1, X1, 64)
	JEQ  done
	STORE(Y2, X2, 128)
	CMPQ R8, $64
	JLT  done
	STORE(Y3, X3, 192)

done:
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
