package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// shell runs a command with the system's shell. A command that fails stops the cell.
func (s *Session) shell(ctx context.Context, command string) error {
	if command == "" {
		return errors.New("$ needs a shell command after it")
	}
	cmd := shellCommand(ctx, command, s.Detached)
	cmd.Stdout, cmd.Stderr = s.stdout(), s.stderr()
	if s.Captured {
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	}
	if !s.Detached {
		cmd.Stdin = os.Stdin
	}
	cmd.WaitDelay = 200 * time.Millisecond
	err := cmd.Run()
	if err != nil && cmd.ProcessState != nil && !cmd.ProcessState.Exited() {
		// Ctrl-C on a terminal can reach the command before it ends ctx.
		select {
		case <-ctx.Done():
		case <-time.After(cmd.WaitDelay):
		}
	}
	switch {
	case ctx.Err() != nil:
		return errInterrupted()
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return fmt.Errorf("the shell command %q failed: %w", command, err)
	}
	return nil
}
