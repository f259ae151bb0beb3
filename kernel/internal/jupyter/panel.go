package jupyter

import (
	"context"
	"time"

	"lrh/kernel/display"
	"lrh/kernel/internal/frontend"
	"lrh/kernel/internal/wire"
)

// A panel is what display.Interact shows: controls over an output widget.
//
// Each call of its function fills a new sheet, which replaces the widget's
// outputs as a whole. So nothing flickers, and a page that is loaded again, or a
// second browser, gets the result that belongs to the controls.
type panel struct {
	controls []frontend.Control
	draw     func(positions []int) error
	output   *model // nil during the first call
	sheet    *sheet
	lastMove *wire.Message // the latest that has been read; only that one is drawn
}

// sheetInterval is how often the output of a slow function is sent while it runs.
const sheetInterval = 250 * time.Millisecond

// notebook is the frontend that package display sees.
type notebook struct {
	*output
	widgets *widgets
}

// Interact runs within a cell.
func (n notebook) Interact(controls []frontend.Control, draw func(positions []int) error) {
	p, cell := &panel{controls: controls, draw: draw}, n.here()
	first, positions := n.newSheet(p, cell.request)
	restore := n.divert(first)
	// Deferred, since a function that fails at the first position may work at others.
	defer func() {
		restore()
		first.finish(nil)
		cell.show(newBundle(n.widgets.openPanel(p, cell)), "")
	}()
	if err := draw(positions); err != nil {
		panic(err)
	}
}

// openPanel makes the models of a panel, and returns the output that shows it.
// Clients without widgets take that output's other forms, those of the first sheet.
func (w *widgets) openPanel(p *panel, cell *area) display.Data {
	defer w.lock()()
	var children []string
	for i, control := range p.controls {
		m := w.openControl(cell.request, control)
		m.panel, m.index = p, i
		children = append(children, m.reference())
	}
	p.output = w.open(cell.request, outputModule, "Output", object{"outputs": p.sheet.outputs()})
	p.sheet.changed = false
	// nbconvert stores the models that a cell has opened. If it finds this one, it
	// exports dead controls that need scripts from the web, in place of the result.
	parent := cell.request
	if cell.batch {
		parent = nil
	}
	box := w.open(parent, controlsModule, "VBox", object{"children": append(children, p.output.reference())})
	data := p.sheet.asOneOutput()
	data.Data[widgetView] = object{"model_id": box.id, "version_major": 2, "version_minor": 0}
	return data
}

// newSheet returns the area and the positions for the next call of a panel's function.
func (n notebook) newSheet(p *panel, request *wire.Message) (_ *area, positions []int) {
	w, s := n.widgets, &sheet{}
	defer w.lock()()
	p.sheet = s
	for _, control := range p.controls {
		positions = append(positions, control.Position)
	}
	return n.newArea(request, func(e *event) {
		defer w.lock()()
		switch due := s.changed; {
		case !s.apply(e):
			w.publish(request, e.messageType, e.content)
		case !due:
			time.AfterFunc(sheetInterval, func() { w.sendSheet(request, p, s, false) })
		}
	}), positions
}

// sendSheet shows a sheet if it is still the panel's, and has changed or is finished.
func (w *widgets) sendSheet(request *wire.Message, p *panel, s *sheet, finished bool) {
	defer w.lock()()
	if p.sheet == s && p.output != nil && (s.changed || finished) {
		s.changed = false
		w.set(request, p.output, "update", object{"outputs": s.outputs()})
	}
}

// redraw calls a panel's function after a move, as if it were a cell.
func (s *server) redraw(ctx context.Context, request *wire.Message, p *panel) {
	ctx, done := s.interruptible(ctx)
	defer done()
	a, positions := notebook{s.output, s.widgets}.newSheet(p, request)
	defer s.output.divert(a)()
	ctx, closeBar := s.reporting(ctx, a)
	err := s.session.Call(ctx, func() error { return p.draw(positions) })
	closeBar()
	if err != nil {
		s.output.conclude("error", errorContent(err))
	}
	s.output.end()
	s.widgets.sendSheet(request, p, p.sheet, true)
}
