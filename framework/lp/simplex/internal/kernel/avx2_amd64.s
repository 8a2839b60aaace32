//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// See kernel.go for what each loop computes. AX is the running index.

DATA firstIndices<>+0(SB)/8, $0
DATA firstIndices<>+8(SB)/8, $1
DATA firstIndices<>+16(SB)/8, $2
DATA firstIndices<>+24(SB)/8, $3
GLOBL firstIndices<>(SB), RODATA|NOPTR, $32

DATA four<>+0(SB)/8, $4
GLOBL four<>(SB), RODATA|NOPTR, $8

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

DATA negligible<>+0(SB)/8, $1e-14
GLOBL negligible<>(SB), RODATA|NOPTR, $8

DATA infinity<>+0(SB)/8, $0x7ff0000000000000
GLOBL infinity<>(SB), RODATA|NOPTR, $8

DATA allButSign<>+0(SB)/8, $0x7fffffffffffffff
GLOBL allButSign<>(SB), RODATA|NOPTR, $8

#define GREATER $0x1e
#define AT_MOST $0x12

// SUM_LANES adds up Y0 and Y1 into the low lane of X0.
#define SUM_LANES \
	VADDPD       Y1, Y0, Y0 \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VADDSD       X1, X0, X0

// LOAD_RANGES takes a *Ranges in DX, and leaves the values in SI, the bounds in R8 and R9, and the length in CX.
#define LOAD_RANGES \
	MOVQ Ranges_Value(DX), SI   \
	MOVQ Ranges_Value+8(DX), CX \
	MOVQ Ranges_Lower(DX), R8   \
	MOVQ Ranges_Upper(DX), R9

// START_BEST, KEEP_BEST and STORE_BEST find each lane's greatest score, which comes in Y0.
#define START_BEST \
	VXORPD       Y8, Y8, Y8              \
	VXORPD       Y9, Y9, Y9              \
	VMOVDQU      firstIndices<>(SB), Y10 \
	VPBROADCASTQ four<>(SB), Y11

#define KEEP_BEST \
	VCMPPD    GREATER, Y8, Y0, Y1 \
	VMAXPD    Y8, Y0, Y8          \
	VBLENDVPD Y1, Y10, Y9, Y9     \
	VPADDQ    Y11, Y10, Y10

#define STORE_BEST \
	VMOVUPD Y8, lanes_score(DX) \
	VMOVUPD Y9, lanes_at(DX)

// ROOM_AND_RATE leaves Ranges.Room in Y2, |rate| in Y0, and |rate| > minRate in Y3.
// It takes the rates in DI, the sign in Y4, minRate in Y5, allButSign in Y6 and zero in Y7.
#define ROOM_AND_RATE \
	VMULPD    (DI)(AX*8), Y4, Y0 \
	VMOVUPD   (SI)(AX*8), Y1     \
	VSUBPD    (R8)(AX*8), Y1, Y2 \
	VMOVUPD   (R9)(AX*8), Y3     \
	VSUBPD    Y1, Y3, Y3         \
	VBLENDVPD Y0, Y3, Y2, Y2     \
	VMAXPD    Y7, Y2, Y2         \
	VANDPD    Y6, Y0, Y0         \
	VCMPPD    GREATER, Y5, Y0, Y3

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y2
	VMOVUPD     32(SI)(AX*8), Y3
	VFMADD231PD (DI)(AX*8), Y2, Y0
	VFMADD231PD 32(DI)(AX*8), Y3, Y1
	ADDQ        $8, AX
	CMPQ        AX, CX
	JLT         loop
	SUM_LANES
	VMOVSD      X0, ret+48(FP)
	VZEROUPPER
	RET

// func axpyAVX2(y, x []float64, a float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y2
	XORQ         AX, AX

loop:
	VMOVUPD     (DI)(AX*8), Y0
	VMOVUPD     32(DI)(AX*8), Y1
	VFMADD231PD (SI)(AX*8), Y2, Y0
	VFMADD231PD 32(SI)(AX*8), Y2, Y1
	VMOVUPD     Y0, (DI)(AX*8)
	VMOVUPD     Y1, 32(DI)(AX*8)
	ADDQ        $8, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func addSquaresAVX2(y, x []float64)
TEXT ·addSquaresAVX2(SB), NOSPLIT, $0-48
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	XORQ AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y0
	VMOVUPD     32(SI)(AX*8), Y1
	VFMADD213PD (DI)(AX*8), Y0, Y0
	VFMADD213PD 32(DI)(AX*8), Y1, Y1
	VMOVUPD     Y0, (DI)(AX*8)
	VMOVUPD     Y1, 32(DI)(AX*8)
	ADDQ        $8, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func combineAVX2(sum, matrix []float64, columns []int32, factors []float64)
// The sum stays in registers: 32 rows at a time, then 8.
TEXT ·combineAVX2(SB), NOSPLIT, $0-96
	MOVQ sum_base+0(FP), DI
	MOVQ sum_len+8(FP), CX   // rows left
	MOVQ matrix_base+24(FP), SI
	MOVQ columns_base+48(FP), R8
	MOVQ columns_len+56(FP), R9
	MOVQ factors_base+72(FP), R10
	MOVQ CX, R11             // the length of a column

wide:
	CMPQ   CX, $32
	JLT    narrow
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	XORQ   AX, AX
	JMP    wideTest

wideColumn:
	MOVLQSX      (R8)(AX*4), BX
	IMULQ        R11, BX
	LEAQ         (SI)(BX*8), BX
	VBROADCASTSD (R10)(AX*8), Y8
	VFMADD231PD  (BX), Y8, Y0
	VFMADD231PD  32(BX), Y8, Y1
	VFMADD231PD  64(BX), Y8, Y2
	VFMADD231PD  96(BX), Y8, Y3
	VFMADD231PD  128(BX), Y8, Y4
	VFMADD231PD  160(BX), Y8, Y5
	VFMADD231PD  192(BX), Y8, Y6
	VFMADD231PD  224(BX), Y8, Y7
	INCQ         AX

wideTest:
	CMPQ    AX, R9
	JLT     wideColumn
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	ADDQ    $256, DI
	ADDQ    $256, SI
	SUBQ    $32, CX
	JMP     wide

narrow:
	TESTQ  CX, CX
	JLE    done
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   AX, AX
	JMP    narrowTest

narrowColumn:
	MOVLQSX      (R8)(AX*4), BX
	IMULQ        R11, BX
	VBROADCASTSD (R10)(AX*8), Y8
	VFMADD231PD  (SI)(BX*8), Y8, Y0
	VFMADD231PD  32(SI)(BX*8), Y8, Y1
	INCQ         AX

narrowTest:
	CMPQ    AX, R9
	JLT     narrowColumn
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	ADDQ    $64, DI
	ADDQ    $64, SI
	SUBQ    $8, CX
	JMP     narrow

done:
	VZEROUPPER
	RET

// func eliminateAVX2(matrix, alpha []float64, row int, pairs []float64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-80
	MOVQ   matrix_base+0(FP), DI
	MOVQ   alpha_base+24(FP), SI
	MOVQ   alpha_len+32(FP), CX
	MOVQ   row+48(FP), BX
	MOVQ   pairs_base+56(FP), R8
	MOVQ   pairs_len+64(FP), R9
	LEAQ   (R8)(R9*8), R9
	VMOVSD one<>(SB), X10
	VDIVSD (SI)(BX*8), X10, X10 // the reciprocal of the pivot
	VMOVSD allButSign<>(SB), X11
	VMOVSD negligible<>(SB), X12
	JMP    test

column:
	VMOVSD   (DI)(BX*8), X8
	VMOVSD   X8, (R8)
	VMULSD   X10, X8, X9
	VANDPD   X11, X8, X8
	VXORPD   Y0, Y0, Y0
	VXORPD   Y1, Y1, Y1
	XORQ     AX, AX
	VUCOMISD X12, X8
	JLS      productOnly
	VBROADCASTSD X9, Y9

update:
	VMOVUPD      (SI)(AX*8), Y2
	VMOVUPD      32(SI)(AX*8), Y3
	VMOVUPD      (DI)(AX*8), Y4
	VMOVUPD      32(DI)(AX*8), Y5
	VFMADD231PD  Y2, Y4, Y0
	VFMADD231PD  Y3, Y5, Y1
	VFNMADD231PD Y2, Y9, Y4
	VFNMADD231PD Y3, Y9, Y5
	VMOVUPD      Y4, (DI)(AX*8)
	VMOVUPD      Y5, 32(DI)(AX*8)
	ADDQ         $8, AX
	CMPQ         AX, CX
	JLT          update
	JMP          next

productOnly:
	VMOVUPD     (SI)(AX*8), Y2
	VMOVUPD     32(SI)(AX*8), Y3
	VFMADD231PD (DI)(AX*8), Y2, Y0
	VFMADD231PD 32(DI)(AX*8), Y3, Y1
	ADDQ        $8, AX
	CMPQ        AX, CX
	JLT         productOnly

next:
	VMOVSD X9, (DI)(BX*8)
	SUM_LANES
	VMOVSD X0, 8(R8)
	ADDQ   $16, R8
	LEAQ   (DI)(CX*8), DI

test:
	CMPQ R8, R9
	JCS  column
	VZEROUPPER
	RET

// func productsAVX2(first, second []float64, spans []Span, index []uint32, pairs []float64)
// Every span has at least one group.
TEXT ·productsAVX2(SB), NOSPLIT, $0-120
	MOVQ first_base+0(FP), R8
	MOVQ second_base+24(FP), R9
	MOVQ spans_base+48(FP), R10
	MOVQ spans_len+56(FP), R11
	MOVQ index_base+72(FP), R12
	MOVQ pairs_base+96(FP), DI
	XORQ AX, AX
	JMP  test

column:
	MOVL   Span_Start(R10)(AX*8), SI
	MOVL   Span_Groups(R10)(AX*8), CX
	LEAQ   (R12)(SI*4), SI
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1

group:
	MOVQ    (SI), BX
	MOVQ    8(SI), DX
	MOVL    BX, R13
	SHRQ    $32, BX
	VADDPD  (DI)(R13*8), X0, X0
	VADDPD  (DI)(BX*8), X1, X1
	MOVL    DX, R13
	SHRQ    $32, DX
	VADDPD  (DI)(R13*8), X0, X0
	VADDPD  (DI)(DX*8), X1, X1
	ADDQ    $16, SI
	DECL    CX
	JGT     group
	VADDPD  X1, X0, X0
	VMOVSD  X0, (R8)(AX*8)
	VMOVHPD X0, (R9)(AX*8)
	INCQ    AX

test:
	CMPQ AX, R11
	JLT  column
	RET

// func eliminateKnownAVX2(matrix, alpha []float64, row int, rho, product []float64)
TEXT ·eliminateKnownAVX2(SB), NOSPLIT, $0-104
	MOVQ   matrix_base+0(FP), DI
	MOVQ   alpha_base+24(FP), SI
	MOVQ   alpha_len+32(FP), CX
	MOVQ   row+48(FP), BX
	MOVQ   rho_base+56(FP), R8
	MOVQ   rho_len+64(FP), R9
	LEAQ   (R8)(R9*8), R9
	MOVQ   product_base+80(FP), R10
	VMOVSD one<>(SB), X10
	VDIVSD (SI)(BX*8), X10, X10 // the reciprocal of the pivot
	VMOVSD allButSign<>(SB), X11
	VMOVSD negligible<>(SB), X12
	JMP    test

column:
	VMOVSD   (R8), X8
	VMULSD   X10, X8, X9
	VANDPD   X11, X8, X7
	VUCOMISD X12, X7
	JLS      next
	VBROADCASTSD X8, Y8
	VBROADCASTSD X9, Y9
	XORQ     AX, AX

update:
	VMOVUPD      (DI)(AX*8), Y4
	VMOVUPD      32(DI)(AX*8), Y5
	VMOVUPD      (R10)(AX*8), Y0
	VMOVUPD      32(R10)(AX*8), Y1
	VFMADD231PD  Y8, Y4, Y0
	VFMADD231PD  Y8, Y5, Y1
	VFNMADD231PD (SI)(AX*8), Y9, Y4
	VFNMADD231PD 32(SI)(AX*8), Y9, Y5
	VMOVUPD      Y0, (R10)(AX*8)
	VMOVUPD      Y1, 32(R10)(AX*8)
	VMOVUPD      Y4, (DI)(AX*8)
	VMOVUPD      Y5, 32(DI)(AX*8)
	ADDQ         $8, AX
	CMPQ         AX, CX
	JLT          update

next:
	VMOVSD X9, (DI)(BX*8)
	ADDQ   $8, R8
	LEAQ   (DI)(CX*8), DI

test:
	CMPQ R8, R9
	JCS  column
	VZEROUPPER
	RET

// func stepAVX2(value, weight, a, t []float64, step, cross, square, floor float64)
TEXT ·stepAVX2(SB), NOSPLIT, $0-128
	MOVQ         value_base+0(FP), DI
	MOVQ         value_len+8(FP), CX
	MOVQ         weight_base+24(FP), R8
	MOVQ         a_base+48(FP), SI
	MOVQ         t_base+72(FP), R9
	VBROADCASTSD step+96(FP), Y4
	VBROADCASTSD cross+104(FP), Y5
	VBROADCASTSD square+112(FP), Y6
	VBROADCASTSD floor+120(FP), Y7
	XORQ         AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y0
	VMOVUPD     (DI)(AX*8), Y1
	VFMADD231PD Y0, Y4, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	VMULPD      (R9)(AX*8), Y5, Y2
	VFMADD231PD Y0, Y6, Y2
	VFMADD213PD (R8)(AX*8), Y0, Y2
	VMAXPD      Y7, Y2, Y2
	VMOVUPD     Y2, (R8)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func devexStepAVX2(value, weight, a []float64, step, square float64)
TEXT ·devexStepAVX2(SB), NOSPLIT, $0-88
	MOVQ         value_base+0(FP), DI
	MOVQ         value_len+8(FP), CX
	MOVQ         weight_base+24(FP), R8
	MOVQ         a_base+48(FP), SI
	VBROADCASTSD step+72(FP), Y4
	VBROADCASTSD square+80(FP), Y6
	XORQ         AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y0
	VMOVUPD     (DI)(AX*8), Y1
	VFMADD231PD Y0, Y4, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	VMULPD      Y0, Y6, Y2
	VMULPD      Y0, Y2, Y2
	VMAXPD      (R8)(AX*8), Y2, Y2
	VMOVUPD     Y2, (R8)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func mostViolatedAVX2(r *Ranges, tolerance float64, best *lanes)
TEXT ·mostViolatedAVX2(SB), NOSPLIT, $0-24
	MOVQ         r+0(FP), DX
	LOAD_RANGES
	MOVQ         Ranges_Weight(DX), DI
	VBROADCASTSD tolerance+8(FP), Y4
	START_BEST
	XORQ         AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y1
	VMOVUPD (R8)(AX*8), Y0
	VSUBPD  Y1, Y0, Y0
	VSUBPD  (R9)(AX*8), Y1, Y1
	VMAXPD  Y1, Y0, Y0
	VCMPPD  GREATER, Y4, Y0, Y1
	VANDPD  Y1, Y0, Y0
	VMULPD  Y0, Y0, Y0
	VDIVPD  (DI)(AX*8), Y0, Y0
	KEEP_BEST
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	MOVQ    best+16(FP), DX
	STORE_BEST
	VZEROUPPER
	RET

// func longestStepAVX2(r *Ranges, rate []float64, sign, tolerance, minRate float64) float64
TEXT ·longestStepAVX2(SB), NOSPLIT, $0-64
	MOVQ         r+0(FP), DX
	LOAD_RANGES
	MOVQ         rate_base+8(FP), DI
	VBROADCASTSD sign+32(FP), Y4
	VBROADCASTSD minRate+48(FP), Y5
	VBROADCASTSD allButSign<>(SB), Y6
	VXORPD       Y7, Y7, Y7
	VBROADCASTSD tolerance+40(FP), Y8
	VBROADCASTSD infinity<>(SB), Y9
	VMOVAPD      Y9, Y10
	XORQ         AX, AX

loop:
	ROOM_AND_RATE
	VADDPD       Y8, Y2, Y2
	VDIVPD       Y0, Y2, Y2
	VBLENDVPD    Y3, Y2, Y9, Y2
	VMINPD       Y10, Y2, Y10
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          loop
	VEXTRACTF128 $1, Y10, X0
	VMINPD       X10, X0, X0
	VUNPCKHPD    X0, X0, X1
	VMINSD       X1, X0, X0
	VMOVSD       X0, ret+56(FP)
	VZEROUPPER
	RET

// func largestRateAVX2(r *Ranges, rate []float64, sign, longest, minRate float64, best *lanes)
TEXT ·largestRateAVX2(SB), NOSPLIT, $0-64
	MOVQ         r+0(FP), DX
	LOAD_RANGES
	MOVQ         rate_base+8(FP), DI
	VBROADCASTSD sign+32(FP), Y4
	VBROADCASTSD minRate+48(FP), Y5
	VBROADCASTSD allButSign<>(SB), Y6
	VXORPD       Y7, Y7, Y7
	VBROADCASTSD longest+40(FP), Y12
	START_BEST
	XORQ         AX, AX

loop:
	ROOM_AND_RATE
	VMULPD Y12, Y0, Y1
	VCMPPD AT_MOST, Y1, Y2, Y1
	VANDPD Y3, Y0, Y0
	VANDPD Y1, Y0, Y0
	KEEP_BEST
	ADDQ   $4, AX
	CMPQ   AX, CX
	JLT    loop
	MOVQ   best+56(FP), DX
	STORE_BEST
	VZEROUPPER
	RET
