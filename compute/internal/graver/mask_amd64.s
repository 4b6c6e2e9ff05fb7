//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func removeUnionAVX2(m *mask, block []mask, rows []int32) bool
TEXT ·removeUnionAVX2(SB), NOSPLIT, $0-57
	MOVQ  m+0(FP), DI
	MOVQ  block_base+8(FP), BX
	MOVQ  rows_base+32(FP), SI
	MOVQ  rows_len+40(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	JMP   test

row:
	MOVL (SI)(CX*4), AX
	SHLQ $6, AX
	VPOR (BX)(AX*1), Y0, Y0
	VPOR 32(BX)(AX*1), Y1, Y1

test:
	DECQ    CX
	JGE     row
	VPANDN  (DI), Y0, Y0
	VPANDN  32(DI), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VPOR    Y0, Y1, Y1
	VPTEST  Y1, Y1
	SETNE   ret+56(FP)
	VZEROUPPER
	RET

// func removeIntersectionAVX2(open []openBlock, rows []int32, spared int32) (left int)
TEXT ·removeIntersectionAVX2(SB), NOSPLIT, $0-64
	MOVQ     open_base+0(FP), R8 // the block read
	MOVQ     R8, DI              // the block written
	MOVQ     open_len+8(FP), R9
	MOVQ     rows_base+24(FP), SI
	MOVQ     rows_len+32(FP), R10
	MOVL     spared+48(FP), R11
	SHLQ     $6, R11
	XORQ     DX, DX
	MOVQ     $openBlock__size, R12
	VPCMPEQB Y3, Y3, Y3
	JMP      more

block:
	MOVQ  openBlock_rows(R8), BX
	VPXOR (BX)(R11*1), Y3, Y0
	VPXOR 32(BX)(R11*1), Y3, Y1
	MOVQ  R10, CX
	JMP   test

row:
	MOVL  (SI)(CX*4), AX
	SHLQ  $6, AX
	VPAND (BX)(AX*1), Y0, Y0
	VPAND 32(BX)(AX*1), Y1, Y1

test:
	DECQ CX
	JGE  row

	// The block is always written, and the next one overwrites it if it is empty: a branch would be mispredicted.
	VPANDN  openBlock_mask(R8), Y0, Y0
	VPANDN  openBlock_mask+32(R8), Y1, Y1
	VMOVDQU openBlock_rows(R8), Y2        // rows and first
	VMOVDQU Y0, openBlock_mask(DI)
	VMOVDQU Y1, openBlock_mask+32(DI)
	VMOVDQU Y2, openBlock_rows(DI)
	XORL    AX, AX
	VPOR    Y0, Y1, Y1
	VPTEST  Y1, Y1
	SETNE   AL
	ADDQ    AX, DX
	IMULQ   R12, AX
	ADDQ    AX, DI
	ADDQ    R12, R8

more:
	DECQ R9
	JGE  block
	MOVQ DX, left+56(FP)
	VZEROUPPER
	RET
