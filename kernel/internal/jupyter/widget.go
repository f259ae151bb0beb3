package jupyter

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"sync"

	"lrh/kernel/internal/frontend"
	"lrh/kernel/internal/wire"
)

// The widget protocol 2.1, of ipywidgets 8, keeps a model in the kernel and one
// in the browser in step over a comm. The browser has the code for the models
// that are named here; the kernel only sends and takes their state.
const (
	widgetTarget = "jupyter.widget"
	widgetView   = "application/vnd.jupyter.widget-view+json"
)

var widgetProtocol = json.RawMessage(`{"version": "2.1.0"}`)

// A module is a front-end package of models, with the version of their specification.
type module struct{ name, version string }

var (
	baseModule     = module{"@jupyter-widgets/base", "2.0.0"}
	controlsModule = module{"@jupyter-widgets/controls", "2.0.0"}
	outputModule   = module{"@jupyter-widgets/output", "1.0.0"}
)

// A model is the kernel's side of one widget.
type model struct {
	id    string
	state object

	panel *panel // if the model is a control,
	index int    // and which of its controls
}

// reference is how one model's state names another.
func (m *model) reference() string { return "IPY_MODEL_" + m.id }

// widgets are the open comms.
type widgets struct {
	publish func(parent *wire.Message, messageType string, content any)

	mu     sync.Mutex // also guards the models and the panels
	models map[string]*model
}

func (w *widgets) lock() (unlock func()) {
	w.mu.Lock()
	return w.mu.Unlock
}

// open makes a model. The browser fills in the defaults, those for its view included.
func (w *widgets) open(parent *wire.Message, from module, name string, state object) *model {
	m := &model{id: rand.Text(), state: state}
	state["_model_module"], state["_model_module_version"], state["_model_name"] = from.name, from.version, name+"Model"
	w.models[m.id] = m
	content := object{"comm_id": m.id, "target_name": widgetTarget, "data": object{"state": state, "buffer_paths": []any{}}}
	w.publish(parent, "comm_open", wire.Annotated{Content: content, Metadata: widgetProtocol})
	return m
}

// set changes a model here and in all browsers. The method is "update", or
// "echo_update" in answer to a change that a browser made.
func (w *widgets) set(parent *wire.Message, m *model, method string, change object) {
	maps.Copy(m.state, change)
	w.publish(parent, "comm_msg", object{"comm_id": m.id, "data": object{"method": method, "state": change, "buffer_paths": []any{}}})
}

// openControl makes the model of a control.
func (w *widgets) openControl(parent *wire.Message, c frontend.Control) *model {
	state := stateAt(c, c.Position)
	state["description"] = c.Label
	name, style := "FloatSlider", "SliderStyle"
	switch c.Kind {
	case frontend.Menu:
		name, style, state["_options_labels"] = "Dropdown", "DescriptionStyle", c.Options
	case frontend.Checkbox:
		name, style = "Checkbox", "CheckboxStyle"
	case frontend.IntSlider:
		name = "IntSlider"
		fallthrough
	default:
		state["min"], state["max"], state["step"] = c.Min, stateAt(c, c.Last)["value"], c.Step
		state["readout_format"] = fmt.Sprintf(".%df", c.Decimals)
		state["continuous_update"] = true
	}
	// A label has room for about ten letters, unless it is let grow.
	const shortLabel = 10
	if len([]rune(c.Label)) > shortLabel && c.Kind != frontend.Checkbox {
		state["style"] = w.open(parent, controlsModule, style, object{"description_width": "initial"}).reference()
	}
	state["layout"] = w.open(parent, baseModule, "Layout", object{"width": "32em", "max_width": "95%"}).reference()
	return w.open(parent, controlsModule, name, state)
}

// stateAt returns the part of a control's state that says where it stands.
func stateAt(c frontend.Control, position int) object {
	switch c.Kind {
	case frontend.Menu:
		return object{"index": position}
	case frontend.Checkbox:
		return object{"value": position == 1}
	}
	return object{"value": c.At(position)}
}

// positionIn is the inverse of stateAt. A slider goes to the nearest step, as
// the browser's arithmetic is rough and one can type any number into the readout.
func positionIn(c frontend.Control, state object) (position int, ok bool) {
	var x float64
	switch c.Kind {
	case frontend.Menu:
		x, ok = state["index"].(float64)
	case frontend.Checkbox:
		var checked bool
		if checked, ok = state["value"].(bool); checked {
			x = 1
		}
	default:
		x, ok = state["value"].(float64)
		x = (x - c.Min) / c.Step
	}
	return int(math.Round(min(max(x, 0), float64(c.Last)))), ok
}

// closeAll takes the widgets off the page.
func (w *widgets) closeAll(parent *wire.Message) {
	defer w.lock()()
	for id := range w.models {
		w.publish(parent, "comm_close", object{"comm_id": id, "data": object{}})
	}
	clear(w.models)
}
