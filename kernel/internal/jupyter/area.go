package jupyter

import (
	"bytes"
	"cmp"
	"fmt"
	"unicode/utf8"

	"lrh/kernel/internal/wire"
)

// Limits on what one area shows. Clearing it starts the count again.
const (
	maxTextBytes    = 1 << 20
	maxOutputs      = 2000
	maxDisplayBytes = 64 << 20
	tailBytes       = 2000 // of the text past the limit, shown when the cell ends
)

// exactEvents is how many updates and clearings of an area are all sent. Of
// later ones, those that the next would undo before they are seen are left out.
const exactEvents = 100

// An area is a place for output: below a cell, or below a widget's controls.
// It keeps a flood from the browser, and stays open for the goroutines that
// outlive its cell.
type area struct {
	outbox  *outbox
	request *wire.Message // what caused the output
	send    func(*event)
	batch   bool // the client takes no input, so nobody watches

	changes int // updates and clearings
	used    usage
	partial map[string][]byte // by stream, a character of which the rest is yet to be written
}

// usage counts what an area has shown, and what it was not allowed to.
type usage struct {
	textBytes, displayBytes, outputs int
	lastStream                       string // of the last output, if that is text

	droppedBytes, droppedDisplays int
	tail                          []byte
	warned                        bool
}

func (o *outbox) newArea(request *wire.Message, send func(*event)) *area {
	return &area{outbox: o, request: request, send: send, partial: map[string][]byte{}}
}

func (a *area) lock() (unlock func()) {
	a.outbox.mu.Lock()
	return a.outbox.mu.Unlock
}

// finish says what was left out, and sends all that waits, followed by last if
// there is one. No limit applies to that.
func (a *area) finish(last *event) {
	defer a.lock()()
	a.accountForDropped()
	if last != nil {
		a.add(last)
	}
	a.outbox.flushLocked()
}

func (a *area) write(stream string, text []byte) {
	defer a.lock()()
	text = a.wholeCharacters(stream, text)
	u := &a.used
	room := min(len(text), maxTextBytes-u.textBytes)
	if u.droppedBytes > 0 || u.outputs >= maxOutputs && u.lastStream != stream {
		room = 0
	}
	for 0 < room && room < len(text) && !utf8.RuneStart(text[room]) {
		room--
	}
	if room > 0 {
		if u.textBytes += room; u.lastStream != stream {
			u.outputs, u.lastStream = u.outputs+1, stream
		}
		a.addText(stream, text[:room])
	}
	if dropped := text[room:]; len(dropped) > 0 {
		a.warnOfLimit()
		u.droppedBytes += len(dropped)
		u.tail = append(u.tail, dropped[max(0, len(dropped)-tailBytes):]...)
		u.tail = u.tail[max(0, len(u.tail)-tailBytes):]
	}
}

// wholeCharacters holds back the beginning of a character until its end comes,
// as when a bufio.Writer has filled up in the middle of one.
func (a *area) wholeCharacters(stream string, text []byte) []byte {
	if held := a.partial[stream]; held != nil {
		text = append(held, text...)
		delete(a.partial, stream)
	}
	for start := len(text) - 1; start >= max(0, len(text)-utf8.UTFMax+1); start-- {
		if utf8.RuneStart(text[start]) && !utf8.FullRune(text[start:]) {
			a.partial[stream] = bytes.Clone(text[start:])
			return text[:start]
		}
	}
	return text
}

func (a *area) show(b bundle, id string) {
	defer a.lock()()
	u := &a.used
	if u.outputs >= maxOutputs || u.displayBytes >= maxDisplayBytes {
		a.warnOfLimit()
		u.droppedDisplays++
		return
	}
	u.outputs, u.displayBytes, u.lastStream = u.outputs+1, u.displayBytes+len(b.data), ""
	id = cmp.Or(id, b.id)
	a.add(&event{messageType: "display_data", content: b.content(id), id: id})
}

func (a *area) update(b bundle, id string) {
	defer a.lock()()
	if a.changes++; a.changes > exactEvents {
		a.outbox.withdraw(func(e *event) bool { return e.area == a && e.isUpdate() && e.id == id })
	}
	a.add(&event{messageType: "update_display_data", content: b.content(id), id: id})
}

func (a *area) clear(wait bool) {
	defer a.lock()()
	if a.changes++; a.changes > exactEvents {
		// An update may be for an output of another cell, so it stays.
		a.outbox.withdraw(func(e *event) bool { return e.area == a && !e.isUpdate() })
	}
	a.used = usage{}
	a.add(&event{messageType: "clear_output", content: object{"wait": wait}})
}

func (a *area) warnOfLimit() {
	if !a.used.warned {
		a.used.warned = true
		a.addText("stderr", fmt.Appendf(nil, "\n[A cell shows at most %d MB of text, %d MB of pictures and %d outputs. This one runs on; write long output to a file.]\n",
			maxTextBytes>>20, maxDisplayBytes>>20, maxOutputs))
	}
}

func (a *area) accountForDropped() {
	for stream, stump := range a.partial {
		a.addText(stream, stump) // shown as the invalid text that it has turned out to be
	}
	clear(a.partial)
	u := &a.used
	if u.droppedDisplays > 0 {
		a.addText("stderr", fmt.Appendf(nil, "[%d outputs were left out.]\n", u.droppedDisplays))
	}
	if u.droppedBytes > 0 {
		tail := u.tail
		if _, lines, ok := bytes.Cut(tail, []byte("\n")); ok && len(lines) > 0 && len(tail) < u.droppedBytes {
			tail = lines
		}
		for len(tail) > 0 && !utf8.RuneStart(tail[0]) {
			tail = tail[1:]
		}
		a.addText("stderr", fmt.Appendf(nil, "[%d bytes of text were left out. It ends:]\n", u.droppedBytes-len(tail)))
		a.addText("stdout", tail)
	}
	u.droppedBytes, u.droppedDisplays, u.tail = 0, 0, nil
}

func (a *area) addText(stream string, text []byte) {
	a.add(&event{messageType: "stream", stream: stream, text: text})
}

func (a *area) add(e *event) {
	e.area = a
	a.outbox.add(e)
}
