package jupyter

import (
	"encoding/json"
	"html"
	"slices"
	"strings"

	"lrh/kernel/display"
)

// A sheet holds outputs as a front end would, for a widget that takes them all at once.
type sheet struct {
	events   []*event
	clearing bool // at the next output
	changed  bool // since it was last sent
}

// apply takes in an event, unless that updates a display which is elsewhere.
func (s *sheet) apply(e *event) (applied bool) {
	switch {
	case e.isUpdate():
		i := slices.IndexFunc(s.events, func(shown *event) bool { return shown.id == e.id })
		if i < 0 {
			return false
		}
		s.events[i].content = e.content
	case e.messageType == "clear_output":
		if s.clearing = e.content["wait"] == true; !s.clearing {
			s.events = nil
		}
	default:
		if s.clearing {
			s.events, s.clearing = nil, false
		}
		if n := len(s.events); n > 0 && e.stream != "" && s.events[n-1].stream == e.stream {
			s.events[n-1].text = append(s.events[n-1].text, e.text...)
		} else {
			s.events = append(s.events, e)
		}
	}
	s.changed = true
	return true
}

// outputs returns the sheet in the notebook file's format.
func (s *sheet) outputs() []object {
	outputs := []object{}
	for _, e := range s.events {
		switch c := e.content; e.messageType {
		case "stream":
			outputs = append(outputs, object{"output_type": "stream", "name": e.stream, "text": string(e.text)})
		case "error":
			outputs = append(outputs, object{"output_type": "error", "ename": c["ename"], "evalue": c["evalue"], "traceback": c["traceback"]})
		default:
			outputs = append(outputs, object{"output_type": "display_data", "data": c["data"], "metadata": c["metadata"]})
		}
	}
	return outputs
}

// asOneOutput returns the forms of the sheet's only output, or else all its
// outputs joined, as text and as HTML.
func (s *sheet) asOneOutput() display.Data {
	var texts, fragments []string
	for _, e := range s.events {
		forms := display.MIMEMap{display.MIMETypeText: strings.TrimSuffix(string(e.text), "\n")}
		if encoded, ok := e.content["data"].(json.RawMessage); ok {
			_ = json.Unmarshal(encoded, &forms) // newBundle has encoded it
		}
		if len(s.events) == 1 {
			return display.Data{Data: forms}
		}
		texts, fragments = append(texts, display.Data{Data: forms}.String()), append(fragments, asHTML(forms))
	}
	joined := display.MakeData(display.MIMETypeText, strings.Join(texts, "\n"))
	if len(fragments) > 0 {
		joined.Data[display.MIMETypeHTML] = "<div>" + strings.Join(fragments, "</div><div>") + "</div>"
	}
	return joined
}

// asHTML returns the best of an output's encoded forms that can stand in HTML.
func asHTML(forms display.MIMEMap) string {
	if fragment, ok := forms[display.MIMETypeHTML].(string); ok {
		return fragment
	}
	for _, picture := range []string{display.MIMETypePNG, display.MIMETypeJPEG} {
		if encoded, ok := forms[picture].(string); ok {
			return `<img src="data:` + picture + ";base64," + html.EscapeString(encoded) + `">`
		}
	}
	if formula, ok := forms[display.MIMETypeLatex].(string); ok {
		return html.EscapeString(formula)
	}
	return "<pre>" + html.EscapeString(display.Data{Data: forms}.String()) + "</pre>"
}
