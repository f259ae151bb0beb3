package jupyter

import (
	"bytes"
	"slices"
	"sync"
	"time"
)

// flushInterval is the longest that output waits to be sent with what follows it.
const flushInterval = 40 * time.Millisecond

// An event is a message that waits to be sent.
type event struct {
	area        *area
	messageType string
	content     object
	stream      string // with text, in place of content
	text        []byte
	id          string // the display_id of a display or an update
}

func (e *event) isUpdate() bool { return e.messageType == "update_display_data" }

// An outbox batches output. All areas share it, so that an update never
// overtakes the display that it changes, whichever cells they come from.
type outbox struct {
	mu        sync.Mutex // also guards the areas
	pending   []*event
	timer     *time.Timer
	scheduled bool // the timer runs
}

func newOutbox() *outbox {
	o := &outbox{}
	o.timer = time.AfterFunc(time.Hour, o.flush)
	return o
}

func (o *outbox) add(e *event) {
	if n := len(o.pending); n > 0 && e.stream != "" && o.pending[n-1].stream == e.stream && o.pending[n-1].area == e.area {
		o.pending[n-1].text = append(o.pending[n-1].text, e.text...)
		return
	}
	e.text = bytes.Clone(e.text)
	o.pending = append(o.pending, e)
	if !o.scheduled {
		o.scheduled = true
		o.timer.Reset(flushInterval)
	}
}

// withdraw takes back the waiting events that have become pointless.
func (o *outbox) withdraw(pointless func(*event) bool) {
	o.pending = slices.DeleteFunc(o.pending, pointless)
}

func (o *outbox) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flushLocked()
}

func (o *outbox) flushLocked() {
	for _, e := range o.pending {
		if e.stream != "" {
			e.content = object{"name": e.stream, "text": string(e.text)}
		}
		e.area.send(e)
	}
	o.timer.Stop()
	o.pending, o.scheduled = nil, false
}
