//go:build unix

package stdio

import (
	"os"

	"golang.org/x/sys/unix"
)

// isEmpty reports whether a pipe is known to be open and to hold nothing.
func isEmpty(reader *os.File) (empty bool) {
	if conn, err := reader.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { empty = wouldBlock(fd) })
	}
	return empty
}

// awaitText waits until a pipe holds something or has ended, and takes nothing out.
func awaitText(reader *os.File) {
	if conn, err := reader.SyscallConn(); err == nil {
		_ = conn.Read(func(fd uintptr) bool { return !wouldBlock(fd) })
	}
}

func wouldBlock(fd uintptr) bool {
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
	return ready == 0 && err == nil
}
