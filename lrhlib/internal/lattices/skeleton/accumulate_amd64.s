//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// HOME puts the place in the index of the monomial at (SI) into AX, as polynomial.home does.
#define HOME \
	MOVQ  monomial_label(SI), AX \
	SHLQ  $44, AX \
	ADDQ  monomial_roots(SI), AX \
	IMULQ R13, AX \
	ADDQ  monomial_closed(SI), AX \
	IMULQ R12, AX \
	ADDQ  monomial_open(SI), AX \
	IMULQ R13, AX \
	SHRQ  CX, AX

// OFFSET turns the position of a term into its offset in bytes.
#define OFFSET(r) SHLQ $6, r

// func accumulateAVX(p *polynomial, summands []summand, left, right []term)
//
// This is polynomial.at and residue.addProduct for each of one or more summands.
TEXT ·accumulateAVX(SB), NOSPLIT, $0-80
	MOVQ    p+0(FP), DX
	MOVQ    polynomial_terms(DX), DI
	MOVQ    polynomial_terms+8(DX), R8 // their number
	MOVQ    polynomial_index(DX), R9
	MOVQ    polynomial_index+8(DX), R10
	DECQ    R10
	MOVBLZX polynomial_shift(DX), CX
	SUBQ    $term__size, DI            // positions in the index count from 1
	MOVQ    $0xd1342543de82ef95, R12
	MOVQ    $0x9e3779b97f4a7c15, R13
	MOVQ    summands_base+8(FP), SI
	MOVQ    summands_len+16(FP), R11
	VMOVUPD ·primes(SB), Y6
	VMOVUPD ·reciprocals(SB), Y7

	// A sum that has outgrown the nearest caches first has its index, then its terms fetched side by side.
	CMPQ R8, $4096
	JB   summand

fetchIndex:
	HOME
	PREFETCHT0 (R9)(AX*4)
	ADDQ       $summand__size, SI
	DECQ       R11
	JNZ        fetchIndex
	MOVQ       summands_base+8(FP), SI
	MOVQ       summands_len+16(FP), R11

fetchTerm:
	HOME
	MOVL       (R9)(AX*4), BX
	OFFSET(BX)
	PREFETCHT0 (DI)(BX*1)
	ADDQ       $summand__size, SI
	DECQ       R11
	JNZ        fetchTerm
	MOVQ       summands_base+8(FP), SI
	MOVQ       summands_len+16(FP), R11

summand:
	MOVL        summand_left(SI), AX
	MOVL        summand_right(SI), BX
	OFFSET(AX)
	OFFSET(BX)
	ADDQ        left_base+32(FP), AX
	ADDQ        right_base+56(FP), BX
	VMOVUPD     term_coefficient(AX), Y0
	VMOVUPD     term_coefficient(BX), Y1
	VMULPD      Y0, Y1, Y2               // high
	VFMSUB213PD Y2, Y0, Y1               // low
	VMOVDQU     (SI), Y4
	HOME

probe:
	MOVL   (R9)(AX*4), BX
	TESTL  BX, BX
	JZ     insert
	OFFSET(BX)
	VXORPD (DI)(BX*1), Y4, Y5
	VPTEST Y5, Y5
	JZ     found
	INCQ   AX
	ANDQ   R10, AX
	JMP    probe

insert:
	INCQ    R8
	MOVL    R8, (R9)(AX*4)
	MOVQ    R8, BX
	OFFSET(BX)
	VMOVDQU Y4, (DI)(BX*1)
	VXORPD  Y3, Y3, Y3
	JMP     add

found:
	VMOVUPD term_coefficient(DI)(BX*1), Y3

add:
	VADDPD       Y2, Y3, Y0
	VMULPD       Y7, Y0, Y0
	VROUNDPD     $8, Y0, Y0                     // quotient
	VFNMADD231PD Y6, Y0, Y2
	VADDPD       Y1, Y2, Y2
	VADDPD       Y2, Y3, Y3
	VMOVUPD      Y3, term_coefficient(DI)(BX*1)
	ADDQ         $summand__size, SI
	DECQ         R11
	JNZ          summand

	MOVQ R8, polynomial_terms+8(DX)
	VZEROUPPER
	RET
