package progress

import (
	"context"
	"io"
	"runtime"
	"sync"
)

const (
	chunkSize = 64 << 10
	// chunksAhead is what all producers together may hold before their turn to be
	// written. With a third of it, cores stand idle behind the largest items.
	chunksAhead = 768
	// chunksAtFront is what the item being written may hold, whatever the others do.
	chunksAtFront = 8
)

// Chunks carries one item's bytes to the writer.
type Chunks struct {
	// Data is for the producer to append to. It calls Pass after each short record.
	Data []byte

	backlog *backlog
	item    *item
}

// Pass hands Data on once it is long enough, and reports whether output is still wanted.
func (c *Chunks) Pass() bool { return len(c.Data) < chunkSize || c.backlog.put(c, false) }

// Producer appends the bytes of item i to chunks.
type Producer func(ctx context.Context, i int, chunks *Chunks) error

// WriteInOrder writes items 0…n-1 to out in order while all cores produce them,
// each core with a Producer of its own. Producers wait for a slow out, so memory is bounded.
func WriteInOrder(parent context.Context, out io.Writer, n int, newProducer func() Producer) error {
	ctx, cancel := context.WithCancelCause(parent)
	b := &backlog{total: n}
	b.room.L, b.ready.L = &b.mutex, &b.mutex
	context.AfterFunc(ctx, b.abandon)
	var workers sync.WaitGroup
	// Deferred in this order, the producers are told to stop before they are waited for.
	defer workers.Wait()
	defer cancel(nil)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			produce, chunks := newProducer(), &Chunks{backlog: b}
			for b.claim(chunks) {
				if err := produce(ctx, chunks.item.index, chunks); err != nil {
					cancel(err)
					return
				}
				b.put(chunks, true)
			}
		})
	}
	for data, ok := b.take(nil); ok && ctx.Err() == nil; data, ok = b.take(data) {
		if _, err := out.Write(data); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

type item struct {
	index    int
	chunks   [][]byte
	finished bool
}

// backlog holds what has been produced and not yet written.
type backlog struct {
	mutex       sync.Mutex
	room, ready sync.Cond // for the producers, and for the writer
	items       []*item   // those under way, in order
	held        int       // the chunks in them
	free        [][]byte
	next, total int
	abandoned   bool
}

func (b *backlog) abandon() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.abandoned = true
	b.room.Broadcast()
	b.ready.Broadcast()
}

// claim gives c the next item, if there is one.
func (b *backlog) claim(c *Chunks) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.next == b.total || b.abandoned {
		return false
	}
	c.item = &item{index: b.next}
	b.items = append(b.items, c.item)
	b.next++
	return true
}

// put queues c's data and gives it an empty chunk. It reports whether output is still wanted.
func (b *backlog) put(c *Chunks, last bool) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	// The front item has room of its own, or the writer could wait for it for ever.
	for !b.abandoned && b.held >= chunksAhead && (c.item != b.items[0] || len(c.item.chunks) >= chunksAtFront) {
		b.room.Wait()
	}
	if b.abandoned {
		c.Data = c.Data[:0]
		return false
	}
	c.item.chunks, c.item.finished = append(c.item.chunks, c.Data), last
	b.held++
	if top := len(b.free) - 1; top >= 0 {
		c.Data, b.free = b.free[top], b.free[:top]
	} else {
		c.Data = make([]byte, 0, chunkSize+1024)
	}
	// The writer waits only for the front item.
	if c.item == b.items[0] {
		b.ready.Signal()
	}
	return true
}

// take returns the next chunk to write, in exchange for the one before. It reports false at the end.
func (b *backlog) take(written []byte) ([]byte, bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if written != nil {
		b.free = append(b.free, written[:0])
	}
	for len(b.items) == 0 || len(b.items[0].chunks) == 0 {
		if b.abandoned || len(b.items) == 0 && b.next == b.total {
			return nil, false
		}
		b.ready.Wait()
	}
	front := b.items[0]
	data := front.chunks[0]
	if front.chunks = front.chunks[1:]; front.finished && len(front.chunks) == 0 {
		b.items = b.items[1:]
	}
	b.held--
	b.room.Broadcast()
	return data, true
}
