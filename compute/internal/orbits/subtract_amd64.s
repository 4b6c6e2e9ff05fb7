//go:build !purego

#include "textflag.h"

// func subtractAVX(row, source *float64, n int, factor float64)
TEXT ·subtractAVX(SB), NOSPLIT, $0-32
	MOVQ         row+0(FP), DI
	MOVQ         source+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSD factor+24(FP), Y0

loop:
	VMULPD  -64(SI)(CX*8), Y0, Y1
	VMULPD  -32(SI)(CX*8), Y0, Y2
	VMOVUPD -64(DI)(CX*8), Y3
	VMOVUPD -32(DI)(CX*8), Y4
	VSUBPD  Y1, Y3, Y3
	VSUBPD  Y2, Y4, Y4
	VMOVUPD Y3, -64(DI)(CX*8)
	VMOVUPD Y4, -32(DI)(CX*8)
	SUBQ    $8, CX
	JNZ     loop
	VZEROUPPER
	RET
