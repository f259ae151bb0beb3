package jupyter

import (
	"encoding/json"
	"fmt"

	"lrh/kernel/display"
)

// maxBundleBytes keeps one output from freezing the browser.
const maxBundleBytes = 64 << 20

// A bundle is an output encoded as it was when it was shown.
type bundle struct {
	data, metadata json.RawMessage
	text           string
	id             string // the display_id that the user put in it, if any
}

// newBundle panics if d cannot be sent. It runs within the cell, which then fails.
func newBundle(d display.Data) bundle {
	b := bundle{data: encodeMap(d.Data), metadata: encodeMap(d.Metadata), text: d.String()}
	b.id, _ = d.Transient["display_id"].(string)
	if len(b.data) > maxBundleBytes {
		panic(fmt.Errorf("cannot display %d MB at once: the limit is %d MB", len(b.data)>>20, maxBundleBytes>>20))
	}
	return b
}

func encodeMap(m display.MIMEMap) json.RawMessage {
	if m == nil {
		return json.RawMessage("{}")
	}
	encoded, err := json.Marshal(m)
	if err != nil {
		panic(fmt.Errorf("cannot display the value: %w", err))
	}
	return encoded
}

func (b bundle) content(id string) object {
	transient := object{}
	if id != "" {
		transient["display_id"] = id
	}
	return object{"data": b.data, "metadata": b.metadata, "transient": transient}
}
