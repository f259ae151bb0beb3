// Package store reads and writes the files of the cache and of shards, and
// replaces any file whole or not at all.
//
// A file of the cache or a shard is a line "lrh-file VERSION HEADER" with the
// header in JSON, a body of text, and a line "sha256 SUM" that covers all before
// it. No body is handed out before its sum has been checked.
package store

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/progress"
)

// Version is the newest version of the format. Version 2 adds fields to the lines
// of a table, and is written only where they are needed.
const Version = 2

const (
	magic         = "lrh-file"
	trailerSize   = len("sha256 \n") + 2*sha256.Size
	maxHeaderSize = 64 << 10
)

// ErrDamaged is wrapped by the error for a file that is not as it was written.
var ErrDamaged = errors.New("is damaged")

// Header says what a file holds.
type Header struct {
	Version int             `json:"-"` // of the body; 0 stands for 1
	Kind    string          `json:"kind"`
	Work    string          `json:"work"` // the whole piece of work, in words
	Details json.RawMessage `json:"details,omitempty"`
	Plan    string          `json:"plan,omitempty"` // how the work was cut into shards and parts
	Shard   progress.Shard  `json:"shard"`
	Done    string          `json:"done,omitempty"` // of unfinished work: 1 or 0 for each part
}

func trailer(sum []byte) []byte { return fmt.Appendf(nil, "sha256 %x\n", sum) }

// Write puts a file at path, whole or not at all.
func Write(path string, header Header, body func(io.Writer) error) error {
	encoded, err := json.Marshal(header)
	if err != nil {
		return err
	}
	return replace(path, func(file *os.File) error {
		_ = file.Chmod(0o644) // for colleagues who share the folder; some file systems have no modes
		hash := sha256.New()
		buffered := bufio.NewWriterSize(io.MultiWriter(file, hash), 64<<10)
		_, err := fmt.Fprintf(buffered, "%s %d %s\n", magic, max(header.Version, 1), encoded)
		if err = errors.Join(err, body(buffered), buffered.Flush()); err == nil {
			_, err = file.Write(trailer(hash.Sum(nil)))
		}
		return err
	})
}

// Read checks the file at path from end to end and only then hands it to use.
func Read(path string, use func(header Header, body io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	line, _ := bufio.NewReaderSize(file, maxHeaderSize).ReadSlice('\n')
	fields := strings.SplitN(string(line), " ", 3)
	if len(fields) < 3 || fields[0] != magic {
		return fmt.Errorf("%s %w or was not written by lrh: it does not begin with %q", path, ErrDamaged, magic)
	}
	end := info.Size() - int64(trailerSize)
	if err := verify(file, end); err != nil {
		return fmt.Errorf("%s %w", path, err)
	}
	if version, err := strconv.Atoi(fields[1]); err != nil || version < 1 || version > Version {
		return fmt.Errorf("%s has format version %s, and this lrh reads up to version %d: use a newer lrh", path, fields[1], Version)
	}
	var header Header
	if err := json.Unmarshal([]byte(fields[2]), &header); err != nil {
		return fmt.Errorf("%s %w: %w", path, ErrDamaged, err)
	}
	return use(header, io.NewSectionReader(file, int64(len(line)), end-int64(len(line))))
}

func verify(file *os.File, end int64) error {
	if end <= 0 {
		return fmt.Errorf("%w: it is cut short", ErrDamaged)
	}
	hash, stored := sha256.New(), make([]byte, trailerSize)
	_, err := io.Copy(hash, io.NewSectionReader(file, 0, end))
	if err == nil {
		_, err = file.ReadAt(stored, end)
	}
	if err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if !bytes.Equal(stored, trailer(hash.Sum(nil))) {
		return fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	return nil
}
