//go:build !purego

// The definitions of both functions are the portable ones in stretch.go, and a test
// compares the two.

#include "go_asm.h"
#include "textflag.h"

// Bit i of a table is bit i%8 of its byte i/8. Marking bytes in place of words makes
// it rarer for a block to wait for the one before.
DATA bitOfByte<>(SB)/8, $0x8040201008040201
GLOBL bitOfByte<>(SB), RODATA|NOPTR, $8

// func markRunsAVX2(s *stretch, list []runs.Run) (n, blocks int)
//
//	R10  the layout       R11  the row of x in rows
//	R9   the order        R12  the slab of w
//	R8   x                R13  the slab of x
//	R15  bitOfByte        DX   the slab of w and x
//	CX   the next run     R14  the slab of w and x+lookAhead
TEXT ·markRunsAVX2(SB), NOSPLIT, $0-48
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

	ADDQ $run__size, CX
	INCQ DX
	MOVQ DX, n+32(FP)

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

	MOVQ  (run_Stencil-run__size)(CX), SI
	TESTQ SI, SI
	JNE   stamp

	// SI is the end of the pairs, and DI counts up to 0.
	MOVQ    (run_Pairs-run__size)(CX), SI
	MOVQ    (run_Pairs+8-run__size)(CX), DI
	ADDQ    DI, blocks+40(FP)
	LEAQ    (SI)(DI*4), SI
	NEGQ    DI
	JEQ     nextRun
	PCALIGN $64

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

stamp:
	// Nothing is written unless the stencil has this order and only points above x.
	CMPQ R9, stencil_Order(SI)
	JNE  bad
	MOVQ stencil_Least(SI), AX
	CMPQ AX, R8
	JLE  bad
	MOVQ (stencil_Pairs+8)(SI), DI
	ADDQ DI, blocks+40(FP)

	// AX counts points, and BX is where Row would start if it had them all. The last
	// vector of each loop takes in zeros from beyond the stencil's end.
	MOVQ stencil_Row(SI), BX
	SUBQ AX, BX

nextPoints:
	VMOVDQU (BX)(AX*1), Y0
	VPOR    (R11)(AX*1), Y0, Y0
	VMOVDQU Y0, (R11)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, R9
	JLT     nextPoints

	// Likewise for the words.
	MOVQ stencil_First(SI), AX
	LEAQ (AX*8), DI
	MOVQ stencil_Words(SI), BX
	SUBQ DI, BX
	MOVQ layout_slabWords(R10), DI

nextWords:
	VMOVDQU    (BX)(AX*8), Y0
	VPOR       (R12)(AX*8), Y0, Y1
	VMOVDQU    Y1, (R12)(AX*8)
	VPOR       (R13)(AX*8), Y0, Y1
	VMOVDQU    Y1, (R13)(AX*8)
	VPOR       (DX)(AX*8), Y0, Y1
	VMOVDQU    Y1, (DX)(AX*8)
	PREFETCHT0 (R14)(AX*8)
	ADDQ       $4, AX
	CMPQ       AX, DI
	JLT        nextWords
	JMP        nextRun

bad:
	MOVQ $0, n+32(FP)
	MOVQ $0, blocks+40(FP)

done:
	VZEROUPPER
	RET

// func packRowsAVX2(words table, rows []byte)
TEXT ·packRowsAVX2(SB), NOSPLIT, $0-48
	MOVQ  words_base+0(FP), DI
	MOVQ  words_len+8(FP), CX
	MOVQ  rows_base+24(FP), SI
	VPXOR Y2, Y2, Y2
	TESTQ CX, CX
	JEQ   done

nextWord:
	VMOVDQU   (SI), Y0
	VMOVDQU   32(SI), Y1
	VMOVDQU   Y2, (SI)
	VMOVDQU   Y2, 32(SI)
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y1, BX
	SHLQ      $32, BX
	ORQ       BX, AX
	ORQ       AX, (DI)
	ADDQ      $64, SI
	ADDQ      $8, DI
	DECQ      CX
	JNE       nextWord

done:
	VZEROUPPER
	RET

