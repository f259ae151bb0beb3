package jupyter

import (
	"errors"
	"log"
	"os"
	"sync/atomic"

	"lrh/kernel/display"
	"lrh/kernel/internal/origin"
	"lrh/kernel/internal/stdio"
	"lrh/kernel/internal/wire"
)

// output gathers what cells print and show, in order, and directs it to an area.
//
// Text takes one of two routes. What cells write comes by a call, on the
// writer's goroutine, whose origin names the area. What compiled code and other
// processes write to the process's own streams comes through two pipes, without
// an origin, and goes to the latest area. Each call first empties the pipes, so
// order is lost only between text in the one pipe and text in the other.
type output struct {
	*outbox
	channels       *wire.Channels
	stdout, stderr *stdio.Output
	latest         atomic.Pointer[area]
}

func newOutput(channels *wire.Channels) (*output, error) {
	o := &output{outbox: newOutbox(), channels: channels}
	o.latest.Store(o.cellArea(nil))
	var outErr, errErr error
	o.stdout, outErr = stdio.Capture(&os.Stdout, func(text []byte) { o.latest.Load().write("stdout", text) })
	o.stderr, errErr = stdio.Capture(&os.Stderr, func(text []byte) { o.latest.Load().write("stderr", text) })
	log.SetOutput(stream{o, "stderr"})
	return o, errors.Join(outErr, errErr)
}

func (o *output) close() {
	o.stdout.Close()
	o.stderr.Close()
	log.SetOutput(os.Stderr)
	o.flush()
}

// cellArea returns the area below the cell that request runs.
func (o *output) cellArea(request *wire.Message) *area {
	return o.newArea(request, func(e *event) { o.channels.Publish(request, e.messageType, e.content) })
}

// here returns the calling goroutine's area, with all that was printed before in place.
func (o *output) here() *area {
	o.sync()
	if a, ok := origin.Get().(*area); ok {
		return a
	}
	return o.latest.Load()
}

// sync moves what is in the pipes into the outbox.
func (o *output) sync() {
	o.stdout.Sync()
	o.stderr.Sync()
}

// begin makes a the area of the calling goroutine and of those that it starts,
// and the latest.
func (o *output) begin(a *area) {
	o.sync()
	origin.Set(a)
	o.latest.Store(a)
}

// divert is begin for a while. Afterwards a keeps only the goroutines that were started meanwhile.
func (o *output) divert(a *area) (restore func()) {
	own, latest := o.here(), o.latest.Load()
	o.begin(a)
	return func() {
		o.sync()
		origin.Set(own)
		// Code that an interrupt has left behind may get here during a later cell.
		o.latest.CompareAndSwap(a, latest)
	}
}

// conclude sends a result or an error, after all output and whatever the limits.
func (o *output) conclude(messageType string, content object) {
	o.here().finish(&event{messageType: messageType, content: content})
}

// end sends the rest of a cell's output. A cell that has redirected a stream,
// and failed before it could undo that, does not silence the later ones.
func (o *output) end() {
	o.stdout.Reclaim()
	o.stderr.Reclaim()
	o.here().finish(nil)
}

func (o *output) warn(message string) {
	o.here().write("stderr", []byte("warning: "+message+"\n"))
}

func (o *output) Show(value any, id string) {
	b := newBundle(display.Auto(value)) // which may print
	o.here().show(b, id)
}

func (o *output) Update(value any, id string) {
	b := newBundle(display.Auto(value))
	o.here().update(b, id)
}

func (o *output) Clear(wait bool) { o.here().clear(wait) }

// A stream is what cells write to as standard output or standard error.
type stream struct {
	output *output
	name   string
}

func (s stream) Write(text []byte) (int, error) {
	s.output.here().write(s.name, text)
	return len(text), nil
}
