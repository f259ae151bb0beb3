// STUBS spells out the 8192 stubs that entry.go describes, given STUB(i).
#define STUBS1(i) STUB(4*(i)); STUB(4*(i)+1); STUB(4*(i)+2); STUB(4*(i)+3)
#define STUBS2(i) STUBS1(4*(i)); STUBS1(4*(i)+1); STUBS1(4*(i)+2); STUBS1(4*(i)+3)
#define STUBS3(i) STUBS2(4*(i)); STUBS2(4*(i)+1); STUBS2(4*(i)+2); STUBS2(4*(i)+3)
#define STUBS4(i) STUBS3(4*(i)); STUBS3(4*(i)+1); STUBS3(4*(i)+2); STUBS3(4*(i)+3)
#define STUBS5(i) STUBS4(4*(i)); STUBS4(4*(i)+1); STUBS4(4*(i)+2); STUBS4(4*(i)+3)
#define STUBS STUBS5(0); STUBS5(1); STUBS5(2); STUBS5(3); STUBS5(4); STUBS5(5); STUBS5(6); STUBS5(7)
