#include "textflag.h"
#include "stubs.h"

#define STUB(i) PCALIGN $32; MOVD ·entryTargets+(8*(i))(SB), R11; MOVD (R11), R12; MOVD R12, CTR; BR (CTR)

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	STUBS

TEXT ·firstStub(SB), NOSPLIT, $0-8
	MOVD $stubs<>(SB), R3
	MOVD R3, ret+0(FP)
	RET

TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOVD g, R3
	MOVD R3, ret+0(FP)
	RET
