package forge

import (
	"errors"
	"reflect"
	"testing"
	"unsafe"
)

func TestEveryStubReachesItsOwnClosure(t *testing.T) {
	for i := range entryCount {
		entry, err := NewEntry(Word(reflect.ValueOf(func(a [3]int, x float64, b int) (int, float64) { return a[2] + b + i, x })))
		if err != nil {
			t.Fatal(err)
		}
		function := &entry.code
		if sum, x := (*(*func([3]int, float64, int) (int, float64))(unsafe.Pointer(&function)))([3]int{2: 1}, 0.5, 2); sum != i+3 || x != 0.5 {
			t.Fatalf("stub %d gave %d and %g", i, sum, x)
		}
	}
	if _, err := NewEntry(nil); !errors.Is(err, ErrNoEntries) {
		t.Errorf("got %v after the last stub", err)
	}
	entriesUsed.Store(0)
}

func TestGoroutinesAreToldApart(t *testing.T) {
	own, other := Goroutine(), make(chan uintptr)
	go func() { other <- Goroutine() }()
	if another := <-other; own == another || own != Goroutine() {
		t.Errorf("this goroutine is %#x and then %#x, and another %#x", own, Goroutine(), another)
	}
}
