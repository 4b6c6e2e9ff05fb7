//go:build !purego

// The twins of kernels.go. Rows have a positive multiple of 32 entries, and scan a positive multiple of 4 levels.

#include "textflag.h"
#include "go_asm.h"

#define HEADER (64*const_header)

// func combine8AVX2(dst, a, b *int8, n int, add bool) bool
// Sums saturate, so an overflow shows as a magnitude of 127 or 128.
TEXT ·combine8AVX2(SB), NOSPLIT, $0-41
	MOVQ     dst+0(FP), DI
	MOVQ     a+8(FP), SI
	MOVQ     b+16(FP), DX
	MOVQ     n+24(FP), CX
	MOVBLZX  add+32(FP), AX
	LEAL     -1(AX)(AX*1), AX // +1 to add, -1 to subtract
	VMOVD    AX, X3
	VPBROADCASTB X3, Y3
	VPXOR    Y2, Y2, Y2

loop:
	VMOVDQU -32(DX)(CX*1), Y0
	VPSIGNB Y3, Y0, Y0
	VPADDSB -32(SI)(CX*1), Y0, Y0
	VMOVDQU Y0, -32(DI)(CX*1)
	VPABSB  Y0, Y0
	VPMAXUB Y0, Y2, Y2
	SUBQ    $32, CX
	JNZ     loop
	VPABSB    Y3, Y3
	VPADDB    Y3, Y2, Y2
	VPMOVMSKB Y2, AX
	TESTL     AX, AX
	SETEQ     ret+40(FP)
	VZEROUPPER
	RET

// func combine16AVX2(dst, a, b *int16, n int, add bool) bool
TEXT ·combine16AVX2(SB), NOSPLIT, $0-41
	MOVQ     dst+0(FP), DI
	MOVQ     a+8(FP), SI
	MOVQ     b+16(FP), DX
	MOVQ     n+24(FP), CX
	MOVBLZX  add+32(FP), AX
	LEAL     -1(AX)(AX*1), AX
	VMOVD    AX, X3
	VPBROADCASTW X3, Y3
	VPXOR    Y2, Y2, Y2

loop:
	VMOVDQU -32(DX)(CX*2), Y0
	VPSIGNW Y3, Y0, Y0
	VPADDSW -32(SI)(CX*2), Y0, Y0
	VMOVDQU Y0, -32(DI)(CX*2)
	VPABSW  Y0, Y0
	VPMAXUW Y0, Y2, Y2
	SUBQ    $16, CX
	JNZ     loop
	VPABSW    Y3, Y3
	VPADDW    Y3, Y2, Y2
	VPMOVMSKB Y2, AX
	TESTL     $0xaaaaaaaa, AX
	SETEQ     ret+40(FP)
	VZEROUPPER
	RET

// SIDE caps the levels in Y at the tops in Y4, and stores them and their support. Y5 is zero.
#define SIDE(Y, levels, support) \
	VPMINUB   Y4, Y, Y;          \
	VMOVDQU   Y, (levels)(BX*8); \
	VPCMPEQB  Y5, Y, Y;          \
	VPMOVMSKB Y, AX;             \
	NOTL      AX;                \
	MOVL      AX, (support)(BX*1)

// func split8AVX2(row *int8, top *uint8, n int, plus, minus *uint8, plusSupport, minusSupport *uint64)
TEXT ·split8AVX2(SB), NOSPLIT, $0-56
	MOVQ  row+0(FP), SI
	MOVQ  top+8(FP), DX
	MOVQ  n+16(FP), CX
	MOVQ  plus+24(FP), R8
	MOVQ  minus+32(FP), R9
	MOVQ  plusSupport+40(FP), R10
	MOVQ  minusSupport+48(FP), R11
	XORQ  BX, BX // entries done, in eighths
	VPXOR Y5, Y5, Y5

loop:
	VMOVDQU (SI)(BX*8), Y2
	VMOVDQU (DX)(BX*8), Y4
	VPMAXSB Y5, Y2, Y0
	VPSUBB  Y2, Y0, Y1
	SIDE(Y0, R8, R10)
	SIDE(Y1, R9, R11)
	ADDQ    $4, BX
	SUBQ    $32, CX
	JNZ     loop
	VZEROUPPER
	RET

// func split16AVX2(row *int16, top *uint8, n int, plus, minus *uint8, plusSupport, minusSupport *uint64) bool
TEXT ·split16AVX2(SB), NOSPLIT, $0-57
	MOVQ  row+0(FP), SI
	MOVQ  top+8(FP), DX
	MOVQ  n+16(FP), CX
	MOVQ  plus+24(FP), R8
	MOVQ  minus+32(FP), R9
	MOVQ  plusSupport+40(FP), R10
	MOVQ  minusSupport+48(FP), R11
	XORQ  BX, BX
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6 // the top bit of a byte is set once an active entry is 128 or more

loop:
	VMOVDQU   (SI), Y2
	VMOVDQU   32(SI), Y3
	VMOVDQU   (DX)(BX*8), Y4
	VPACKUSWB Y3, Y2, Y0
	VPSUBW    Y2, Y5, Y2
	VPSUBW    Y3, Y5, Y3
	VPACKUSWB Y3, Y2, Y1
	VPERMQ    $0xd8, Y0, Y0
	VPERMQ    $0xd8, Y1, Y1
	VPOR      Y0, Y1, Y2
	VPCMPEQB  Y5, Y4, Y3
	VPANDN    Y2, Y3, Y2
	VPOR      Y2, Y6, Y6
	SIDE(Y0, R8, R10)
	SIDE(Y1, R9, R11)
	ADDQ      $64, SI
	ADDQ      $4, BX
	SUBQ      $32, CX
	JNZ       loop
	VPMOVMSKB Y6, AX
	TESTL     AX, AX
	SETEQ     ret+56(FP)
	VZEROUPPER
	RET

// func excessAVX2(a, b *uint8, n int, support *uint64) int
TEXT ·excessAVX2(SB), NOSPLIT, $0-40
	MOVQ  a+0(FP), SI
	MOVQ  b+8(FP), DX
	MOVQ  n+16(FP), CX
	MOVQ  support+24(FP), DI
	XORQ  BX, BX
	VPXOR Y5, Y5, Y5
	VPXOR Y2, Y2, Y2

loop:
	VMOVDQU   (SI)(BX*8), Y0
	VPSUBUSB  (DX)(BX*8), Y0, Y0
	VPSADBW   Y5, Y0, Y1
	VPADDQ    Y1, Y2, Y2
	VPCMPEQB  Y5, Y0, Y0
	VPMOVMSKB Y0, AX
	NOTL      AX
	MOVL      AX, (DI)(BX*1)
	ADDQ      $4, BX
	SUBQ      $32, CX
	JNZ       loop
	VEXTRACTI128 $1, Y2, X1
	VPADDQ       X1, X2, X2
	VPSHUFD      $0x4e, X2, X1
	VPADDQ       X1, X2, X2
	VMOVQ        X2, ret+32(FP)
	VZEROUPPER
	RET

// LEVEL points AX at the line of the variable i places on from BX. DI is at that variable's lines.
#define LEVEL(i) \
	MOVBLZX i(SI)(BX*1), AX; \
	SHLL    $6, AX;          \
	ADDQ    DI, AX;          \
	ADDQ    R8, DI

// func scanAVX2(blocks *line, lines int, levels *uint8, n, depth int, hits *line) int
TEXT ·scanAVX2(SB), NOSPLIT, $0-56
	MOVQ     blocks+0(FP), DI
	MOVQ     lines+8(FP), DX
	MOVQ     levels+16(FP), SI
	MOVQ     n+24(FP), CX
	MOVQ     depth+32(FP), R8
	SHLQ     $6, R8
	SHLQ     $6, DX
	ADDQ     DI, DX
	XORQ     R9, R9
	VPCMPEQB Y4, Y4, Y4

block:
	VMOVDQU (DI), Y0
	VMOVDQU 32(DI), Y1
	ADDQ    $HEADER, DI
	XORQ    BX, BX

variable:
	LEVEL(0)
	VMOVDQU (AX), Y2
	VMOVDQU 32(AX), Y3
	LEVEL(1)
	VPOR    (AX), Y2, Y2
	VPOR    32(AX), Y3, Y3
	LEVEL(2)
	VPOR    (AX), Y2, Y2
	VPOR    32(AX), Y3, Y3
	LEVEL(3)
	VPOR    (AX), Y2, Y2
	VPOR    32(AX), Y3, Y3
	VPOR    Y2, Y0, Y0
	VPOR    Y3, Y1, Y1
	ADDQ    $4, BX
	CMPQ    BX, CX
	JB      variable
	VPAND   Y0, Y1, Y2
	VPTEST  Y4, Y2
	JCC     found
	INCQ    R9
	CMPQ    DI, DX
	JB      block
	MOVQ    $-1, R9

found:
	MOVQ    hits+40(FP), AX
	VPXOR   Y4, Y0, Y0
	VPXOR   Y4, Y1, Y1
	VMOVDQU Y0, (AX)
	VMOVDQU Y1, 32(AX)
	MOVQ    R9, ret+48(FP)
	VZEROUPPER
	RET

// func scanAVX512(blocks *line, lines int, levels *uint8, n, depth int, hits *line) int
TEXT ·scanAVX512(SB), NOSPLIT, $0-56
	MOVQ blocks+0(FP), DI
	MOVQ lines+8(FP), DX
	MOVQ levels+16(FP), SI
	MOVQ n+24(FP), CX
	MOVQ depth+32(FP), R8
	SHLQ $6, R8
	SHLQ $6, DX
	ADDQ DI, DX
	XORQ R9, R9

block:
	VMOVDQU64 (DI), Z0
	ADDQ      $HEADER, DI
	XORQ      BX, BX

variable:
	LEVEL(0)
	VMOVDQU64  (AX), Z1
	LEVEL(1)
	VPORQ      (AX), Z1, Z1
	LEVEL(2)
	VMOVDQU64  (AX), Z2
	LEVEL(3)
	VPORQ      (AX), Z2, Z2
	VPTERNLOGQ $0xfe, Z1, Z2, Z0 // or
	ADDQ       $4, BX
	CMPQ       BX, CX
	JB         variable
	VPTERNLOGQ $0x55, Z0, Z0, Z0 // not
	VPTESTMD   Z0, Z0, K1
	KORTESTW   K1, K1
	JNZ        found
	INCQ       R9
	CMPQ       DI, DX
	JB         block
	MOVQ       $-1, R9

found:
	MOVQ      hits+40(FP), AX
	VMOVDQU64 Z0, (AX)
	MOVQ      R9, ret+48(FP)
	VZEROUPPER
	RET

// CARRY marks in high the moves that are in both next and low.
#define CARRY(next, low, high) \
	VPAND next, low, Y12; \
	VPOR  Y12, high, high

// func tallyAVX2(block *line, levels *uint8, n, depth int, more *[5]line)
TEXT ·tallyAVX2(SB), NOSPLIT, $0-40
	MOVQ  block+0(FP), DI
	MOVQ  levels+8(FP), SI
	MOVQ  n+16(FP), CX
	MOVQ  depth+24(FP), R8
	SHLQ  $6, R8
	ADDQ  $HEADER, DI
	XORQ  BX, BX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7
	VPXOR Y8, Y8, Y8
	VPXOR Y9, Y9, Y9

variable:
	LEVEL(0)
	VMOVDQU (AX), Y10
	VMOVDQU 32(AX), Y11
	CARRY(Y10, Y6, Y8)
	CARRY(Y11, Y7, Y9)
	CARRY(Y10, Y4, Y6)
	CARRY(Y11, Y5, Y7)
	CARRY(Y10, Y2, Y4)
	CARRY(Y11, Y3, Y5)
	CARRY(Y10, Y0, Y2)
	CARRY(Y11, Y1, Y3)
	VPOR    Y10, Y0, Y0
	VPOR    Y11, Y1, Y1
	INCQ    BX
	CMPQ    BX, CX
	JB      variable
	MOVQ    more+32(FP), AX
	VMOVDQU Y0, 0(AX)
	VMOVDQU Y1, 32(AX)
	VMOVDQU Y2, 64(AX)
	VMOVDQU Y3, 96(AX)
	VMOVDQU Y4, 128(AX)
	VMOVDQU Y5, 160(AX)
	VMOVDQU Y6, 192(AX)
	VMOVDQU Y7, 224(AX)
	VMOVDQU Y8, 256(AX)
	VMOVDQU Y9, 288(AX)
	VZEROUPPER
	RET

// TWO puts in AX and BX the offsets of the next two lines of a term.
#define TWO \
	MOVL (SI), AX;  \
	MOVL 4(SI), BX; \
	SHLQ $6, AX;    \
	SHLQ $6, BX;    \
	ADDQ $8, SI

// func siftAVX2(block *line, terms *uint32, n, length int, live *line)
TEXT ·siftAVX2(SB), NOSPLIT, $0-40
	MOVQ    block+0(FP), DI
	MOVQ    terms+8(FP), SI
	MOVQ    n+16(FP), DX
	MOVQ    length+24(FP), R8
	MOVQ    live+32(FP), R9
	LEAQ    (SI)(DX*4), DX
	VMOVDQU (R9), Y0
	VMOVDQU 32(R9), Y1

term:
	MOVQ     R8, CX
	VPCMPEQB Y2, Y2, Y2
	VPCMPEQB Y3, Y3, Y3

lines:
	TWO
	VPAND  (DI)(AX*1), Y2, Y2
	VPAND  32(DI)(AX*1), Y3, Y3
	VPAND  (DI)(BX*1), Y2, Y2
	VPAND  32(DI)(BX*1), Y3, Y3
	SUBQ   $2, CX
	JNZ    lines
	VPANDN Y0, Y2, Y0
	VPANDN Y1, Y3, Y1
	CMPQ   SI, DX
	JB     term
	VMOVDQU Y0, (R9)
	VMOVDQU Y1, 32(R9)
	VZEROUPPER
	RET

// func siftAVX512(block *line, terms *uint32, n, length int, live *line)
TEXT ·siftAVX512(SB), NOSPLIT, $0-40
	MOVQ       block+0(FP), DI
	MOVQ       terms+8(FP), SI
	MOVQ       n+16(FP), DX
	MOVQ       length+24(FP), R8
	MOVQ       live+32(FP), R9
	LEAQ       (SI)(DX*4), DX
	VMOVDQU64  (R9), Z0
	VPTERNLOGQ $0xff, Z3, Z3, Z3

term:
	MOVQ      R8, CX
	VMOVDQA64 Z3, Z2

lines:
	TWO
	VMOVDQU64  (DI)(AX*1), Z1
	VPTERNLOGQ $0x80, (DI)(BX*1), Z1, Z2 // and
	SUBQ       $2, CX
	JNZ        lines
	VPANDNQ    Z0, Z2, Z0
	CMPQ       SI, DX
	JB         term
	VMOVDQU64  Z0, (R9)
	VZEROUPPER
	RET

// RIPPLE adds the carry in to a bit of the counters, and leaves the next carry in out.
#define RIPPLE(and, xor, in, bit, out) \
	and in, bit, out; \
	xor in, bit, bit

// func countAVX512(blocks *line, all, size int, lines *uint32, n int, hits *line) int
TEXT ·countAVX512(SB), NOSPLIT, $0-56
	MOVQ blocks+0(FP), DI
	MOVQ all+8(FP), DX
	MOVQ size+16(FP), R8
	MOVQ lines+24(FP), R10
	MOVQ n+32(FP), CX
	MOVQ hits+40(FP), R11
	SHLQ $6, R8
	SHLQ $6, DX
	ADDQ DI, DX
	LEAQ (R10)(CX*4), CX
	XORQ R9, R9

block:
	VMOVDQU64 64(DI), Z0
	VMOVDQU64 128(DI), Z1
	VMOVDQU64 192(DI), Z2
	VMOVDQU64 256(DI), Z3
	VMOVDQU64 320(DI), Z4
	VPXORQ    Z5, Z5, Z5
	MOVQ      R10, SI

lines:
	TWO
	VMOVDQU64  (DI)(AX*1), Z6
	VMOVDQU64  (DI)(BX*1), Z7
	VMOVDQA64  Z0, Z8
	VPTERNLOGQ $0xe8, Z6, Z7, Z8 // majority
	VPTERNLOGQ $0x96, Z6, Z7, Z0 // parity
	RIPPLE(VPANDQ, VPXORQ, Z8, Z1, Z9)
	RIPPLE(VPANDQ, VPXORQ, Z9, Z2, Z8)
	RIPPLE(VPANDQ, VPXORQ, Z8, Z3, Z9)
	RIPPLE(VPANDQ, VPXORQ, Z9, Z4, Z8)
	VPORQ      Z8, Z5, Z5
	CMPQ       SI, CX
	JB         lines
	VMOVDQU64  (DI), Z6
	VPANDNQ    Z5, Z6, Z5
	VMOVDQU64  Z5, (R11)
	VPTESTMD   Z5, Z5, K1
	KORTESTW   K1, K1
	JNZ        found
	INCQ R9
	ADDQ R8, DI
	CMPQ DI, DX
	JB   block
	MOVQ $-1, R9

found:
	MOVQ R9, ret+48(FP)
	VZEROUPPER
	RET

// HALF counts on the half of a block at the given offset, and stores its hits, which it also leaves in Y5.
#define HALF(at, loop) \
	VMOVDQU (64+at)(DI), Y0; \
	VMOVDQU (128+at)(DI), Y1; \
	VMOVDQU (192+at)(DI), Y2; \
	VMOVDQU (256+at)(DI), Y3; \
	VMOVDQU (320+at)(DI), Y4; \
	VPXOR   Y5, Y5, Y5; \
	MOVQ    R10, SI; \
loop: \
	TWO; \
	VMOVDQU at(DI)(AX*1), Y6; \
	VMOVDQU at(DI)(BX*1), Y7; \
	RIPPLE(VPAND, VPXOR, Y6, Y7, Y8); \
	RIPPLE(VPAND, VPXOR, Y7, Y0, Y9); \
	VPOR    Y9, Y8, Y8; \
	RIPPLE(VPAND, VPXOR, Y8, Y1, Y9); \
	RIPPLE(VPAND, VPXOR, Y9, Y2, Y8); \
	RIPPLE(VPAND, VPXOR, Y8, Y3, Y9); \
	RIPPLE(VPAND, VPXOR, Y9, Y4, Y8); \
	VPOR    Y8, Y5, Y5; \
	CMPQ    SI, CX; \
	JB      loop; \
	VMOVDQU at(DI), Y6; \
	VPANDN  Y5, Y6, Y5; \
	VMOVDQU Y5, at(R11)

// func countAVX2(blocks *line, all, size int, lines *uint32, n int, hits *line) int
TEXT ·countAVX2(SB), NOSPLIT, $0-56
	MOVQ blocks+0(FP), DI
	MOVQ all+8(FP), DX
	MOVQ size+16(FP), R8
	MOVQ lines+24(FP), R10
	MOVQ n+32(FP), CX
	MOVQ hits+40(FP), R11
	SHLQ $6, R8
	SHLQ $6, DX
	ADDQ DI, DX
	LEAQ (R10)(CX*4), CX
	XORQ R9, R9

block:
	HALF(0, low)
	HALF(32, high)
	VPOR   (R11), Y5, Y5
	VPTEST Y5, Y5
	JNZ    found
	INCQ R9
	ADDQ R8, DI
	CMPQ DI, DX
	JB   block
	MOVQ $-1, R9

found:
	MOVQ R9, ret+48(FP)
	VZEROUPPER
	RET
