// Package jupyter answers the requests of Jupyter's messaging protocol, version
// 5.3 (jupyter-client.readthedocs.io), and those of the widget protocol.
//
// One goroutine runs all the user's code, a request at a time (shell.go): cells,
// and the functions behind sliders (panel.go). The control channel and requests
// for help are answered beside it. Whatever a request causes is published between
// its statuses busy and idle, except the output of goroutines that outlive it,
// which still names it as the parent (output.go).
//
// History covers the cells since the kernel started. A progress bar is a display
// whose metadata has the key lrh/progress, and leaves an empty output behind.
// The kernel ends with the process that JPY_PARENT_PID names.
package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"go/version"
	"log"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"lrh/kernel/cell"
	"lrh/kernel/internal/frontend"
	"lrh/kernel/internal/session"
	"lrh/kernel/internal/stdio"
	"lrh/kernel/internal/wire"
)

// Config describes a kernel.
type Config struct {
	Name, Version string
	Cells         cell.Options
}

// object is the content of a message.
type object = map[string]any

type server struct {
	config   Config
	channels *wire.Channels
	log      *log.Logger
	session  *session.Session
	output   *output
	widgets  *widgets
	input    stdio.Input
	tasks    chan *task // the shell channel's requests
	stop     context.CancelFunc

	// These belong to the goroutine that serves the shell channel.
	count   int
	history history
	doomed  []*task // those that were waiting when a cell failed

	inTurn      atomic.Pointer[wire.Message] // what that goroutine is answering
	statusOrder sync.Mutex

	mu         sync.Mutex
	cancelCell context.CancelFunc // nil while no cell runs
}

// Serve runs a kernel until a client shuts it down, its parent dies or ctx
// ends. It takes over the process's output streams and interrupt signal.
func Serve(ctx context.Context, connectionFile string, config Config) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()

	connection, err := wire.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	s := &server{config: config, stop: stop, log: log.New(os.Stderr, config.Name+" kernel: ", 0)}
	if s.channels, err = wire.Listen(connection, s.log); err != nil {
		return err
	}
	defer s.channels.Close()
	if s.output, err = newOutput(s.channels); err != nil {
		return err
	}
	defer s.output.close()
	s.tasks = make(chan *task, cap(s.channels.Shell))
	s.widgets = &widgets{publish: s.channels.Publish, models: map[string]*model{}}
	defer frontend.Use(notebook{s.output, s.widgets})()
	config.Cells.Stdin, config.Cells.Stdout, config.Cells.Stderr = &s.input, stream{s.output, "stdout"}, stream{s.output, "stderr"}
	s.session = session.New(config.Cells)
	s.session.Detached, s.session.Captured = true, true
	s.session.OnReset = func() { s.widgets.closeAll(s.inTurn.Load()) }

	go watchParent(ctx, stop)
	s.publishStatus(nil, "starting")
	s.serve(ctx, interrupts)
	return nil
}

// serve answers the control channel, with the shell channel beside it, until ctx ends.
func (s *server) serve(ctx context.Context, interrupts <-chan os.Signal) {
	go s.readShell(ctx)
	shellDone := make(chan struct{})
	go func() {
		defer close(shellDone)
		s.serveShell(ctx)
	}()
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-interrupts:
			s.interrupt()
		case request := <-s.channels.Control:
			s.answer(request, s.controlReply)
		}
	}
	select {
	case <-shellDone:
	case <-time.After(time.Second):
	}
}

// A handler returns the content of its reply, or nil if there is none. A status of "ok" is implied.
type handler func(request *wire.Message) (object, error)

func (s *server) answer(request *wire.Message, handle handler) {
	s.publishStatus(request, "busy")
	defer s.publishIdle(request)
	reply, err := s.survive(request, handle)
	if err != nil {
		reply = errorReply(err)
	}
	kind, isRequest := strings.CutSuffix(request.Type, "_request")
	if reply == nil || !isRequest {
		return
	}
	if reply["status"] == nil {
		reply["status"] = "ok"
	}
	s.channels.Reply(request, kind+"_reply", reply)
}

// survive keeps a fault of the kernel's own from costing the user's session.
func (s *server) survive(request *wire.Message, handle handler) (reply object, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			s.log.Printf("panic on %s: %v\n%s", request.Type, failure, debug.Stack())
			err = fmt.Errorf("internal error on %s: %v", request.Type, failure)
		}
	}()
	return handle(request)
}

func (s *server) publishStatus(parent *wire.Message, state string) {
	s.channels.Publish(parent, "status", object{"execution_state": state})
}

func (s *server) controlReply(request *wire.Message) (object, error) {
	switch request.Type {
	case "kernel_info_request":
		return s.kernelInfo(), nil
	case "interrupt_request":
		s.interrupt()
		return object{}, nil
	case "shutdown_request":
		var content struct{ Restart bool }
		if err := decode(request, &content); err != nil {
			return nil, err
		}
		reply := object{"status": "ok", "restart": content.Restart}
		s.channels.Publish(request, "shutdown_reply", reply)
		s.stop()
		return reply, nil
	}
	return nil, fmt.Errorf("this kernel does not answer %s here", request.Type)
}

func decode(request *wire.Message, content any) error {
	if err := json.Unmarshal(request.Content, content); err != nil {
		return fmt.Errorf("malformed %s: %w", request.Type, err)
	}
	return nil
}

func (s *server) kernelInfo() object {
	goVersion := strings.TrimPrefix(runtime.Version(), "go")
	return object{
		"protocol_version":       wire.ProtocolVersion,
		"implementation":         s.config.Name,
		"implementation_version": s.config.Version,
		"language_info": object{
			"name":            "go",
			"version":         strings.TrimPrefix(version.Lang(runtime.Version()), "go"),
			"mimetype":        "text/x-go",
			"file_extension":  ".go",
			"pygments_lexer":  "go",
			"codemirror_mode": "go",
		},
		"banner":     fmt.Sprintf("%s %s, Go %s. Type %%help for help.", s.config.Name, s.config.Version, goVersion),
		"debugger":   false,
		"help_links": []object{{"text": "Go", "url": "https://go.dev/doc/"}},
	}
}
