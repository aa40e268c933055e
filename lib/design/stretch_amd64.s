//go:build !purego

// Both functions use only instructions that every amd64 processor has. Their
// definitions are the portable ones in stretch.go, and a test compares the two.

#include "go_asm.h"
#include "textflag.h"

// Bit i of a table is bit i%8 of its byte i/8. Marking bytes in place of words makes
// it rarer for a block to wait for the one before.
DATA bitOfByte<>(SB)/8, $0x8040201008040201
GLOBL bitOfByte<>(SB), RODATA|NOPTR, $8

// func markRuns(s *stretch, list []runs.Run) (n, blocks int)
//
//	R10  the layout       R11  the row of x in rows
//	R9   the order        R12  the slab of w
//	R8   x                R13  the slab of x
//	R15  bitOfByte        DX   the slab of w and x
//	CX   the next run     R14  the slab of w and x+lookAhead
TEXT ·markRuns(SB), NOSPLIT, $0-48
	MOVQ $0, n+32(FP)
	MOVQ $0, blocks+40(FP)
	MOVQ list_base+8(FP), CX
	MOVQ s+0(FP), BX
	MOVQ stretch_layout(BX), R10
	MOVQ layout_order(R10), R9
	MOVQ stretch_w(BX), AX
	MOVQ layout_origin(R10)(AX*8), AX
	MOVQ stretch_covered(BX), R12
	LEAQ (R12)(AX*8), R12
	LEAQ bitOfByte<>(SB), R15

nextRun:
	// Stop at the end of the list, or of the stretch.
	MOVQ n+32(FP), DX
	CMPQ DX, list_len+16(FP)
	JEQ  done
	MOVQ s+0(FP), BX
	MOVQ run_W(CX), AX
	CMPQ AX, stretch_w(BX)
	JNE  done
	MOVQ run_X(CX), R8
	CMPQ R8, stretch_from(BX)
	JLT  done
	CMPQ R8, stretch_to(BX)
	JGE  done

	// SI is the end of the pairs, and DI counts up to 0.
	MOVQ run_Pairs(CX), SI
	MOVQ (run_Pairs+8)(CX), DI
	ADDQ $run__size, CX
	INCQ DX
	MOVQ DX, n+32(FP)
	ADDQ DI, blocks+40(FP)
	LEAQ (SI)(DI*4), SI
	NEGQ DI
	JEQ  nextRun

	MOVLQSX layout_pair(R10)(R8*4), R11
	ADDQ    stretch_rows(BX), R11
	MOVQ    stretch_shift(BX), AX
	MOVQ    stretch_used(BX), R14
	LEAQ    (R14)(AX*8), R14
	MOVQ    layout_origin(R10)(R8*8), AX
	MOVQ    stretch_covered(BX), R13
	LEAQ    (R13)(AX*8), R13
	LEAQ    (R14)(AX*8), DX
	MOVQ    (layout_origin+8*const_lookAhead)(R10)(R8*8), AX
	LEAQ    (R14)(AX*8), R14
	PCALIGN $32

nextBlock:
	// Nothing is written unless x < y < z < order.
	MOVWLZX (SI)(DI*4), AX
	MOVWLZX 2(SI)(DI*4), BX
	CMPL    AX, R8
	JLS     bad
	CMPL    BX, AX
	JLS     bad
	CMPL    BX, R9
	JCC     bad

	MOVB       $const_present, (R11)(AX*1)
	MOVB       $const_present, (R11)(BX*1)
	ADDL       layout_pair(R10)(AX*4), BX
	MOVL       BX, AX
	ANDL       $7, AX
	MOVBLZX    (R15)(AX*1), AX
	SHRL       $3, BX
	ORB        AX, (R12)(BX*1)
	ORB        AX, (R13)(BX*1)
	ORB        AX, (DX)(BX*1)
	PREFETCHT0 (R14)(BX*1)
	INCQ       DI
	JNE        nextBlock
	JMP        nextRun

bad:
	MOVQ $0, n+32(FP)
	MOVQ $0, blocks+40(FP)

done:
	RET

// SIXTEEN packs and clears the i-th 16 bytes at SI.
#define SIXTEEN(i) \
	MOVOU    (16*i)(SI), X0 \
	MOVOU    X1, (16*i)(SI) \
	PMOVMSKB X0, AX         \
	ORW      AX, (2*i)(DI)

// func packRows(words table, rows []byte)
TEXT ·packRows(SB), NOSPLIT, $0-48
	MOVQ  words_base+0(FP), DI
	MOVQ  words_len+8(FP), CX
	MOVQ  rows_base+24(FP), SI
	PXOR  X1, X1
	TESTQ CX, CX
	JEQ   done

nextWord:
	SIXTEEN(0)
	SIXTEEN(1)
	SIXTEEN(2)
	SIXTEEN(3)
	ADDQ $64, SI
	ADDQ $8, DI
	DECQ CX
	JNE  nextWord

done:
	RET
