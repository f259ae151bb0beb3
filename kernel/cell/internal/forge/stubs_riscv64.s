#include "textflag.h"
#include "stubs.h"

#define STUB(i) PCALIGN $32; MOV ·entryTargets+(8*(i))(SB), X26; MOV (X26), X5; JMP (X5)

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	STUBS

TEXT ·firstStub(SB), NOSPLIT, $0-8
	MOV $stubs<>(SB), X10
	MOV X10, ret+0(FP)
	RET

TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOV g, X10
	MOV X10, ret+0(FP)
	RET
