package jupyter

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"lrh/kernel/display"
)

// published runs one cell's calls on an area, and returns the messages by type and all their text.
func published(cell func(*area)) (counts map[string]int, text string) {
	counts = map[string]int{}
	o := newOutbox().newArea(nil, func(e *event) {
		counts[e.messageType]++
		if !utf8.Valid(e.text) {
			counts["cut characters"]++
		}
		text += string(e.text)
	})
	cell(o)
	o.finish(nil)
	return counts, text
}

func TestTooManyDisplaysAreCounted(t *testing.T) {
	b := newBundle(display.Auto(1))
	counts, text := published(func(o *area) {
		for range maxOutputs + 7 {
			o.show(b, "")
		}
		o.finish(&event{messageType: "execute_result"})
	})
	if counts["display_data"] != maxOutputs || counts["execute_result"] != 1 || !strings.Contains(text, "[7 outputs were left out.]") {
		t.Errorf("got %v and %q", counts, text)
	}
}

func TestAlternatingStreamsCountAsOutputs(t *testing.T) {
	counts, text := published(func(o *area) {
		for i := range 10 * maxOutputs {
			o.write([]string{"stdout", "stderr"}[i%2], fmt.Appendln(nil, i))
		}
	})
	if counts["stream"] > maxOutputs+10 || !strings.HasSuffix(text, fmt.Sprintln(10*maxOutputs-1)) {
		t.Errorf("got %v, ending in %q", counts, text[len(text)-20:])
	}
}

func TestAnimationIsThinnedButEndsRight(t *testing.T) {
	const frames = 50_000
	counts, text := published(func(o *area) {
		for i := range frames {
			o.clear(true)
			o.write("stdout", fmt.Appendf(nil, "%100d", i+1))
		}
	})
	if counts["clear_output"] > frames/10 || !strings.HasSuffix(text, fmt.Sprint(frames)) || strings.Contains(text, "left out") {
		t.Errorf("got %v, ending in %q", counts, text[len(text)-20:])
	}
}

func TestNoCharacterIsCut(t *testing.T) {
	for offset := range 4 {
		counts, text := published(func(o *area) {
			for _, b := range []byte("ω😀") {
				o.write("stdout", []byte{b})
				o.outbox.flush()
			}
			o.write("stdout", []byte(strings.Repeat("😀", maxTextBytes/2)+strings.Repeat("x", offset)))
		})
		if counts["cut characters"] > 0 || !strings.HasPrefix(text, "ω😀😀") || !strings.Contains(text, "It ends:]\n😀") {
			t.Errorf("got %v, from %q to %q", counts, text[:10], text[len(text)-10:])
		}
	}
}
