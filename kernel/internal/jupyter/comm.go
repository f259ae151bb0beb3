package jupyter

import (
	"context"

	"lrh/kernel/internal/wire"
)

// commContent is what is used of the messages about comms.
type commContent struct {
	ID     string `json:"comm_id"`
	Target string `json:"target_name"`
	Data   struct {
		Method string
		State  object
	}
}

func (s *server) commReply(ctx context.Context, request *wire.Message) (object, error) {
	var content commContent
	if err := decode(request, &content); err != nil && request.Type != "comm_open" {
		return nil, err
	}
	reply, moved := s.widgets.handle(request, content)
	if moved != nil {
		s.redraw(ctx, request, moved)
	}
	return reply, nil
}

// handle answers a message about a comm, and returns the panel that is now to be drawn, if any.
func (w *widgets) handle(request *wire.Message, content commContent) (reply object, moved *panel) {
	defer w.lock()()
	switch m := w.models[content.ID]; {
	case request.Type == "comm_info_request":
		comms := object{}
		for id := range w.models {
			if content.Target == "" || content.Target == widgetTarget {
				comms[id] = object{"target_name": widgetTarget}
			}
		}
		return object{"comms": comms}, nil
	case request.Type == "comm_open":
		// Clients can open none, and the protocol asks that the comm be closed at once.
		// A page that is loaded again then asks for each model's state.
		w.publish(request, "comm_close", object{"comm_id": content.ID, "data": object{}})
	case m == nil:
	case request.Type == "comm_close":
		delete(w.models, m.id)
	case content.Data.Method == "request_state":
		w.set(request, m, "update", m.state)
	case content.Data.Method == "update" && m.panel != nil:
		control := &m.panel.controls[m.index]
		if position, ok := positionIn(*control, content.Data.State); ok {
			control.Position = position
			w.set(request, m, "echo_update", stateAt(*control, position))
		}
		if m.panel.lastMove == request {
			return nil, m.panel
		}
	}
	return nil, nil
}

// expect notes a move as it joins the queue, which makes the earlier ones stale.
func (w *widgets) expect(request *wire.Message) {
	var content commContent
	if decode(request, &content) != nil || content.Data.Method != "update" {
		return
	}
	defer w.lock()()
	if m := w.models[content.ID]; m != nil && m.panel != nil {
		m.panel.lastMove = request
	}
}
