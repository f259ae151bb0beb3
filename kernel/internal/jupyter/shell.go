package jupyter

import (
	"context"
	"sync/atomic"
	"time"

	"lrh/kernel/internal/wire"
)

// helpPatience is how long a request for help waits for the cells before it.
// Thus it sees the effects of quick ones, and is not held up by a long one.
const helpPatience = 100 * time.Millisecond

// A task is a request on the shell channel. Whoever takes it first answers it.
type task struct {
	request *wire.Message
	taken   atomic.Bool
}

func (t *task) take() bool { return t.taken.CompareAndSwap(false, true) }

// readShell queues requests as they come, also while a cell runs.
func (s *server) readShell(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case request := <-s.channels.Shell:
			t := &task{request: request}
			switch request.Type {
			case "complete_request", "inspect_request", "is_complete_request":
				time.AfterFunc(helpPatience, func() {
					if t.take() {
						s.answer(request, s.helpReply)
					}
				})
			case "comm_msg":
				s.widgets.expect(request)
			}
			s.tasks <- t
		}
	}
}

// serveShell answers the queued requests in turn.
func (s *server) serveShell(ctx context.Context) {
	reply := func(r *wire.Message) (object, error) { return s.shellReply(ctx, r) }
	abortCell := func(r *wire.Message) (object, error) {
		if r.Type == "execute_request" {
			return object{"status": "aborted", "execution_count": s.count}, nil
		}
		return reply(r)
	}
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case t := <-s.tasks:
			s.answerInTurn(t, reply)
		}
		for _, t := range s.doomed {
			s.answerInTurn(t, abortCell)
		}
		s.doomed = nil
	}
}

func (s *server) answerInTurn(t *task, handle handler) {
	if t.take() {
		s.inTurn.Store(t.request)
		s.answer(t.request, handle)
	}
}

// publishIdle ends the answer to a request. Front ends show the last status
// that they got, so after an answer out of turn the kernel says that it is still busy.
func (s *server) publishIdle(request *wire.Message) {
	s.statusOrder.Lock()
	defer s.statusOrder.Unlock()
	s.inTurn.CompareAndSwap(request, nil)
	s.publishStatus(request, "idle")
	if running := s.inTurn.Load(); running != nil && (running.Type == "execute_request" || running.Type == "comm_msg") {
		s.publishStatus(running, "busy")
	}
}

// waitingTasks takes the requests that stand behind a cell that has failed.
// A cell can fail sooner than a client sends the rest of a notebook, so it
// waits for a pause. The client has had no reply yet, so none of them reacts to the failure.
func (s *server) waitingTasks() (tasks []*task) {
	const pause, longest = 50 * time.Millisecond, time.Second
	for deadline := time.Now().Add(longest); time.Now().Before(deadline) || len(s.tasks) > 0; {
		select {
		case t := <-s.tasks:
			tasks = append(tasks, t)
		case <-time.After(pause):
			return tasks
		}
	}
	return tasks
}

func (s *server) shellReply(ctx context.Context, request *wire.Message) (object, error) {
	switch request.Type {
	case "execute_request":
		return s.execute(ctx, request), nil
	case "history_request":
		return s.history.reply(request)
	case "comm_info_request", "comm_open", "comm_msg", "comm_close":
		return s.commReply(ctx, request)
	}
	return s.helpReply(request)
}

// helpReply answers what may be asked during a cell. The evaluator holds its
// types locked only while it checks one, and these requests run no code.
func (s *server) helpReply(request *wire.Message) (object, error) {
	switch request.Type {
	case "complete_request":
		return s.complete(request)
	case "inspect_request":
		return s.inspect(request)
	case "is_complete_request":
		return s.isComplete(request)
	}
	// Older clients send their control requests on the shell channel.
	return s.controlReply(request)
}
