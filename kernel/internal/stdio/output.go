// Package stdio stands in for the standard streams: pipes catch what both
// interpreted and compiled code write, and a reader asks for what cells read.
package stdio

import (
	"bytes"
	"crypto/rand"
	"os"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// Output is a pipe that stands in for os.Stdout or os.Stderr.
type Output struct {
	variable **os.File
	original *os.File
	deliver  func(text []byte)
	marker   []byte // written by Sync; it starts with a byte that is not in UTF-8

	mu sync.Mutex
	*pipe
}

type pipe struct {
	reader, writer *os.File
	reached        chan struct{} // gets a value for each marker, and is closed with the pipe
	reading        atomic.Bool   // from before text leaves the pipe until it has been delivered
}

// Capture replaces *variable by a pipe. What is written to it goes to deliver
// in whole characters; deliver must not keep the slice.
func Capture(variable **os.File, deliver func(text []byte)) (*Output, error) {
	o := &Output{variable: variable, original: *variable, deliver: deliver, marker: []byte("\xff" + rand.Text())}
	return o, o.open()
}

func (o *Output) open() error {
	reader, writer, err := os.Pipe()
	if err != nil {
		return err
	}
	o.pipe, *o.variable = &pipe{reader: reader, writer: writer, reached: make(chan struct{}, 1)}, writer
	go o.read(o.pipe)
	return nil
}

// Sync returns when all that has been written so far has been delivered.
// It is cheap when there is nothing, so it can precede each write by another route.
func (o *Output) Sync() {
	o.mu.Lock()
	defer o.mu.Unlock()
	// In this order: text that has left the pipe is seen in the reader's hands.
	if isEmpty(o.reader) && !o.reading.Load() {
		return
	}
	o.roundTrip()
}

// roundTrip sends a marker through the pipe, and waits until it has arrived.
func (o *Output) roundTrip() {
	if _, err := o.writer.Write(o.marker); err != nil {
		// A cell has closed the stream. The next one needs it again.
		_ = o.open()
		return
	}
	<-o.reached
}

// Reclaim is Sync, and puts a pipe back if this one has been closed or replaced.
func (o *Output) Reclaim() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.roundTrip()
	if *o.variable != o.writer {
		*o.variable = o.writer
	}
}

// Close delivers what remains and puts the original stream back.
func (o *Output) Close() {
	o.Sync()
	*o.variable = o.original
	_ = o.writer.Close()
}

func (o *Output) read(p *pipe) {
	defer close(p.reached)
	defer func() { _ = p.reader.Close() }()
	buffer, held := make([]byte, 64<<10), 0
	for {
		p.reading.Store(false)
		awaitText(p.reader)
		p.reading.Store(true)
		n, err := p.reader.Read(buffer[held:])
		rest := buffer[:held+n]
		for {
			before, after, found := bytes.Cut(rest, o.marker)
			if !found {
				break
			}
			o.deliverSome(before)
			p.reached <- struct{}{}
			rest = after
		}
		if err != nil {
			o.deliverSome(rest)
			return
		}
		end := len(rest) - o.unfinished(rest)
		o.deliverSome(rest[:end])
		held = copy(buffer, rest[end:])
	}
}

func (o *Output) deliverSome(text []byte) {
	if len(text) > 0 {
		o.deliver(text)
	}
}

// unfinished returns the length of the part of a marker or of a character with which text ends.
func (o *Output) unfinished(text []byte) int {
	for n := 1; n <= min(len(text), len(o.marker)); n++ {
		tail := text[len(text)-n:]
		if bytes.HasPrefix(o.marker, tail) || n < utf8.UTFMax && !utf8.FullRune(tail) {
			return n
		}
	}
	return 0
}
