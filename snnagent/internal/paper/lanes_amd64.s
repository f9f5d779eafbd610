//go:build !purego

#include "textflag.h"

// These do what their portable namesakes in lanes.go do. Lanes come in one or more
// whole blocks of 64, which is 128 bytes.

// func addRowsAVX2(sum, base, weights lanes, rows []row)
TEXT ·addRowsAVX2(SB), NOSPLIT, $0-96
	MOVQ sum_base+0(FP), DI
	MOVQ sum_len+8(FP), CX
	MOVQ base_base+24(FP), SI
	MOVQ weights_base+48(FP), DX
	MOVQ rows_base+72(FP), R8
	MOVQ rows_len+80(FP), R9
	LEAQ (R8)(R9*8), R9 // the end of rows

block:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	MOVQ    R8, BX
	CMPQ    BX, R9
	JEQ     store

row:
	MOVL         (BX), AX  // offset
	VPBROADCASTW 4(BX), Y4 // gain
	VPMULLW      (DX)(AX*2), Y4, Y5
	VPMULLW      32(DX)(AX*2), Y4, Y6
	VPMULLW      64(DX)(AX*2), Y4, Y7
	VPMULLW      96(DX)(AX*2), Y4, Y8
	VPADDW       Y5, Y0, Y0
	VPADDW       Y6, Y1, Y1
	VPADDW       Y7, Y2, Y2
	VPADDW       Y8, Y3, Y3
	ADDQ         $8, BX
	CMPQ         BX, R9
	JNE          row

store:
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $128, SI
	ADDQ    $128, DX
	SUBQ    $64, CX
	JNE     block
	VZEROUPPER
	RET

// func nthPeakAVX2(l lanes, n int) int
TEXT ·nthPeakAVX2(SB), NOSPLIT, $0-40
	MOVQ  l_base+0(FP), SI
	MOVQ  l_len+8(FP), CX
	MOVQ  n+24(FP), BX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

block:
	VPMAXUW (SI), Y0, Y0
	VPMAXUW 32(SI), Y1, Y1
	VPMAXUW 64(SI), Y0, Y0
	VPMAXUW 96(SI), Y1, Y1
	ADDQ    $128, SI
	SUBQ    $64, CX
	JNE     block

	// Fold to eight maxima, and invert them: the instruction finds the least.
	VPMAXUW      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMAXUW      X1, X0, X0
	VPCMPEQW     X1, X1, X1
	VPXOR        X1, X0, X0

peak:
	VPHMINPOSUW  X0, X1
	VPBROADCASTW X1, X2
	VPCMPEQW     X2, X0, X2
	VPOR         X2, X0, X0 // strikes out all that equal it
	DECQ         BX
	JNE          peak

	VMOVD   X1, AX
	NOTL    AX
	MOVWQZX AX, AX
	MOVQ    AX, ret+32(FP)
	VZEROUPPER
	RET

// func atLeastAVX2(found []uint16, l lanes, value int) int
TEXT ·atLeastAVX2(SB), NOSPLIT, $0-64
	MOVQ         found_base+0(FP), DI
	MOVQ         l_base+24(FP), SI
	MOVQ         l_len+32(FP), CX
	MOVQ         value+48(FP), AX
	VMOVD        AX, X4
	VPBROADCASTW X4, Y4
	XORQ         DX, DX // the first lane of the block
	XORQ         R8, R8 // the count

block:
	// Make one bit for each lane that is below the value. Packing interleaves
	// the halves of its two registers, which the permutation undoes.
	VPCMPGTW  (SI)(DX*2), Y4, Y0
	VPCMPGTW  32(SI)(DX*2), Y4, Y1
	VPCMPGTW  64(SI)(DX*2), Y4, Y2
	VPCMPGTW  96(SI)(DX*2), Y4, Y3
	VPACKSSWB Y1, Y0, Y0
	VPACKSSWB Y3, Y2, Y2
	VPERMQ    $0xd8, Y0, Y0
	VPERMQ    $0xd8, Y2, Y2
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y2, BX
	SHLQ      $32, BX
	ORQ       BX, AX
	NOTQ      AX
	POPCNTQ   AX, R9
	LEAQ      (DI)(R8*2), R10
	ADDQ      R9, R8

	// Write two lanes a turn, whether or not there are two: most blocks then take
	// one turn, and the branch is well predicted. Later writes cover what is not a lane.
lanes:
	TZCNTQ AX, BX
	BLSRQ  AX, AX
	ADDL   DX, BX
	MOVW   BX, (R10)
	TZCNTQ AX, BX
	ADDL   DX, BX
	MOVW   BX, 2(R10)
	ADDQ   $4, R10
	BLSRQ  AX, AX
	JNE    lanes

	ADDQ $64, DX
	CMPQ DX, CX
	JNE  block
	MOVQ R8, ret+56(FP)
	VZEROUPPER
	RET

// func countBelowAVX2(counts, limits, values []int)
TEXT ·countBelowAVX2(SB), NOSPLIT, $0-72
	MOVQ counts_base+0(FP), DI
	MOVQ limits_base+24(FP), SI
	MOVQ limits_len+32(FP), CX
	MOVQ values_base+48(FP), R8
	MOVQ values_len+56(FP), R9
	LEAQ (R8)(R9*8), R9 // the end of values

limits:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VPXOR   Y3, Y3, Y3
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	MOVQ    R8, BX

value:
	VPBROADCASTQ (BX), Y6
	VPCMPGTQ     Y6, Y0, Y7 // -1 where the limit is greater
	VPCMPGTQ     Y6, Y1, Y8
	VPCMPGTQ     Y6, Y2, Y9
	VPSUBQ       Y7, Y3, Y3
	VPSUBQ       Y8, Y4, Y4
	VPSUBQ       Y9, Y5, Y5
	ADDQ         $8, BX
	CMPQ         BX, R9
	JNE          value

	VMOVDQU Y3, (DI)
	VMOVDQU Y4, 32(DI)
	VMOVDQU Y5, 64(DI)
	ADDQ    $96, DI
	ADDQ    $96, SI
	SUBQ    $12, CX
	JGT     limits
	VZEROUPPER
	RET
