package progress

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

// lines gives items of very different lengths, some of them empty.
func lines(i int, emit func(line []byte) bool) {
	for n := range i * i * i % 7 * (i % 5) * 1000 {
		if !emit(fmt.Appendf(nil, "%d %d\n", i, n)) {
			return
		}
	}
}

func produceLines(_ context.Context, i int, chunks *Chunks) error {
	lines(i, func(line []byte) bool {
		chunks.Data = append(chunks.Data, line...)
		return chunks.Pass()
	})
	return nil
}

func TestWriteInOrderWritesWhatALoopWould(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, n := range []int{0, 1, 100} {
		var want []byte
		for i := range n {
			lines(i, func(line []byte) bool { want = append(want, line...); return true })
		}
		for _, cores := range []int{1, 2, 9} {
			runtime.GOMAXPROCS(cores)
			var got bytes.Buffer
			err := WriteInOrder(t.Context(), &got, n, func() Producer { return produceLines })
			if err != nil || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("%d items on %d cores: %d bytes and %v, want %d bytes", n, cores, got.Len(), err, len(want))
			}
		}
	}
}

func TestWriteInOrderReturnsAProducersError(t *testing.T) {
	failure := errors.New("item 17")
	err := WriteInOrder(t.Context(), io.Discard, 100, func() Producer {
		return func(ctx context.Context, i int, chunks *Chunks) error {
			if i == 17 {
				return failure
			}
			return produceLines(ctx, i, chunks)
		}
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v, want %v", err, failure)
	}
}

func TestProducersWaitForAStalledOutput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var produced atomic.Int64
		endless := func(_ context.Context, _ int, chunks *Chunks) error {
			for more := true; more; more = chunks.Pass() {
				chunks.Data = append(chunks.Data, make([]byte, chunkSize)...)
				produced.Add(1)
			}
			return nil
		}
		reader, writer := io.Pipe()
		result := make(chan error)
		go func() { result <- WriteInOrder(t.Context(), writer, 100, func() Producer { return endless }) }()
		synctest.Wait()
		if most := int64(chunksAhead + chunksAtFront + runtime.GOMAXPROCS(0) + 1); produced.Load() > most {
			t.Errorf("%d chunks were produced, want at most %d", produced.Load(), most)
		}
		closed := errors.New("closed")
		reader.CloseWithError(closed)
		if err := <-result; !errors.Is(err, closed) {
			t.Errorf("got %v, want %v", err, closed)
		}
	})
}
