//go:build !noasm

#include "textflag.h"

// func maxPlusAVX2(into, skip, take *float64, profit float64, n int), for an n that is a multiple of 4.
TEXT ·maxPlusAVX2(SB), NOSPLIT, $0-40
	MOVQ         into+0(FP), DI
	MOVQ         skip+8(FP), SI
	MOVQ         take+16(FP), DX
	VBROADCASTSD profit+24(FP), Y0
	MOVQ         n+32(FP), CX
	XORQ         AX, AX

loop:
	VADDPD  (DX)(AX*8), Y0, Y1
	VMAXPD  (SI)(AX*8), Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
