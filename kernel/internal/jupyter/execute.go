package jupyter

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"lrh/kernel/cell"
	"lrh/kernel/display"
	"lrh/kernel/internal/session"
	"lrh/kernel/internal/wire"
	lrh "lrh/lrhlib"
)

type executeRequest struct {
	Code            string            `json:"code"`
	Silent          bool              `json:"silent"`
	StoreHistory    bool              `json:"store_history"`
	UserExpressions map[string]string `json:"user_expressions"`
	AllowStdin      bool              `json:"allow_stdin"`
	StopOnError     bool              `json:"stop_on_error"`
}

func (s *server) execute(ctx context.Context, request *wire.Message) object {
	content := executeRequest{StoreHistory: true, StopOnError: true}
	var reply object
	if err := decode(request, &content); err != nil {
		reply = errorReply(err)
	} else {
		reply = s.runCell(ctx, request, content)
	}
	if reply["status"] == "error" && content.StopOnError && !content.Silent {
		s.doomed = s.waitingTasks()
	}
	reply["execution_count"] = s.count
	return reply
}

func (s *server) runCell(ctx context.Context, request *wire.Message, content executeRequest) object {
	ctx, done := s.interruptible(ctx)
	defer done()
	stored := content.StoreHistory && !content.Silent
	name := "cell"
	if stored {
		s.count++
		name = fmt.Sprintf("In[%d]", s.count)
	}
	a := s.output.cellArea(request)
	if a.batch = !content.AllowStdin; content.Silent {
		a.send = func(*event) {}
		defer s.output.divert(a)()
	} else {
		s.output.begin(a)
		s.channels.Publish(request, "execute_input", object{"code": content.Code, "execution_count": s.count})
	}
	defer s.output.end()
	defer s.serveInput(request, content.AllowStdin)()

	reporting, closeBar := s.reporting(ctx, a)
	result, err := s.evaluate(reporting, name, content.Code)
	closeBar()
	if stored {
		s.history.add(s.count, content.Code, result.text)
	}
	if err != nil {
		s.output.conclude("error", errorContent(err))
		return errorReply(err)
	}
	if result.data != nil {
		s.output.conclude("execute_result", object{"execution_count": s.count, "data": result.data, "metadata": result.metadata})
	}
	return object{"payload": []object{}, "user_expressions": s.userExpressions(ctx, content.UserExpressions)}
}

// reporting returns a context under which the library shows its warnings, and its progress in a.
func (s *server) reporting(ctx context.Context, a *area) (_ context.Context, closeBar func()) {
	bar := &progressBar{output: s.output, area: a}
	return lrh.WithWarnings(lrh.WithProgress(ctx, bar.report), s.output.warn), bar.close
}

// evaluate runs code and returns its last value, or a zero bundle if it has none.
func (s *server) evaluate(ctx context.Context, name, code string) (bundle, error) {
	// After an interrupt the callback may still be running, so it shares no variable.
	results := make(chan bundle, 1)
	err := s.session.Run(ctx, name, code, func(values []any) { results <- s.render(values) })
	if err != nil || len(results) == 0 {
		return bundle{}, err
	}
	return <-results, nil
}

// render makes one result of an expression's values. If some have pictures or
// formulas, all but the last are shown as outputs of their own.
func (s *server) render(values []any) bundle {
	outputs, texts, plain := make([]display.Data, len(values)), make([]string, len(values)), true
	for i, value := range values {
		outputs[i] = display.Auto(value)
		texts[i] = outputs[i].String()
		plain = plain && len(outputs[i].Data) == 1 && texts[i] != ""
	}
	if plain && len(values) > 1 {
		return newBundle(display.MakeData(display.MIMETypeText, session.JoinTexts(texts)))
	}
	last := len(outputs) - 1
	for _, output := range outputs[:last] {
		s.output.Show(output, "")
	}
	return newBundle(outputs[last])
}

func (s *server) userExpressions(ctx context.Context, expressions map[string]string) object {
	results := object{}
	for key, code := range expressions {
		switch result, err := s.evaluate(ctx, "expression", code); {
		case err != nil:
			results[key] = errorReply(err)
		case result.data == nil:
			results[key] = object{"status": "ok", "data": object{}, "metadata": object{}}
		default:
			results[key] = object{"status": "ok", "data": result.data, "metadata": result.metadata}
		}
	}
	return results
}

// interruptible returns a context that an interrupt ends, until done is called.
// It outlives done, for the sake of goroutines that the cell leaves running.
func (s *server) interruptible(ctx context.Context) (_ context.Context, done func()) {
	cellContext, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unlink := context.AfterFunc(ctx, cancel)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cancelCell = cancel
	return cellContext, func() {
		unlink()
		s.mu.Lock()
		defer s.mu.Unlock()
		s.cancelCell = nil
	}
}

func (s *server) interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cancelCell != nil {
		s.cancelCell()
	}
}

func errorContent(err error) object {
	name, message := "Error", err.Error()
	if failure, ok := errors.AsType[*cell.Error](err); ok {
		name, message = failure.Kind.String(), failure.Message
	}
	traceback := strings.Split(abridge(strings.TrimRight(err.Error(), "\n")), "\n")
	return object{"ename": name, "evalue": abridge(message), "traceback": traceback}
}

// abridge drops the middle of a huge error, whose end says where it happened.
func abridge(text string) string {
	const head, tail = 16_000, 4000
	if len(text) <= 2*(head+tail) {
		return text
	}
	short := fmt.Sprintf("%s\n[%d bytes were left out.]\n%s", text[:head], len(text)-head-tail, text[len(text)-tail:])
	return strings.ToValidUTF8(short, "")
}

func errorReply(err error) object {
	reply := errorContent(err)
	reply["status"] = "error"
	return reply
}
