// Package repl is the terminal's read-eval-print loop. It asks for more lines
// while a statement is unfinished. Tab completes, and twice lists the choices;
// Ctrl-C stops the cell or drops what was typed; os.Exit leaves with its status.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/peterh/liner"

	"lrh/kernel/cell"
	"lrh/kernel/display"
	"lrh/kernel/internal/frontend"
	"lrh/kernel/internal/session"
	"lrh/kernel/internal/stdio"
)

// Run reads cells from the terminal and runs them, until the input ends or a
// cell calls os.Exit, whose error it then returns. Ctrl-C stops a cell or drops what was typed.
func Run(ctx context.Context, options cell.Options, name string) error {
	var input stdio.Input
	options.Stdin = &input
	s := session.New(options)
	defer s.Close()
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	printer := session.Printer{Out: os.Stdout, Text: func(value any) string { return display.Auto(value).String() }}
	defer frontend.Use(printer)()
	editor := newEditor(s, name)
	defer editor.close()

	for count := 1; ; {
		source, err := editor.readCell()
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			continue
		case errors.Is(err, io.EOF):
			fmt.Println()
			return nil
		case err != nil:
			return err
		}
		switch strings.TrimSpace(source) {
		case "":
			continue
		case "exit", "quit":
			if _, defined := s.Inspect(source, len(source)); !defined {
				return nil
			}
		}
		cellContext, done := untilSignal(ctx, interrupts)
		endInput := input.Serve(readTyped)
		err = s.Run(cellContext, fmt.Sprintf("In[%d]", count), source, printer.Result)
		endInput()
		done()
		count++
		if _, exited := session.ExitStatus(err); exited {
			return err
		}
		editor.freshLine()
		if err != nil {
			fmt.Fprintln(os.Stderr, strings.TrimRight(err.Error(), "\n"))
		}
	}
}

// readTyped returns the next line from the terminal, or nothing if ctx ends first.
func readTyped(ctx context.Context) string {
	if !awaitInput(ctx) {
		return ""
	}
	line := make([]byte, 4096)
	n, _ := os.Stdin.Read(line)
	return string(line[:n])
}

// untilSignal returns a context that a signal ends, if one comes before done is called.
func untilSignal(ctx context.Context, signals <-chan os.Signal) (_ context.Context, done func()) {
	for len(signals) > 0 {
		<-signals
	}
	ctx, cancel := context.WithCancel(ctx)
	finished := make(chan struct{})
	go func() {
		for {
			select {
			case <-signals:
				cancel()
			case <-finished:
				return
			}
		}
	}()
	return ctx, func() { finished <- struct{}{} }
}
