package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// tempMark and a number end the name of a file that is still being written.
const tempMark = ".tmp"

// Replace gives the file at path new content, whole or not at all. It keeps the
// file's permissions and any link to it. A device or a pipe is written to, not replaced.
func Replace(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return replace(path, func(file *os.File) error { return write(file) })
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// replace writes under another name and then renames, so that readers and other
// writers never meet a part of the file, and a failure loses nothing.
func replace(path string, write func(*os.File) error) error {
	file, target, err := createBeside(path)
	if err != nil {
		return err
	}
	if err = errors.Join(write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", path, err), os.Remove(file.Name()))
	}
	return nil
}

// CheckWritable tells before long work whether Write could put its result at path.
func CheckWritable(path string) error {
	file, _, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createBeside opens a new file in the folder of target, where path leads.
func createBeside(path string) (file *os.File, target string, err error) {
	if path == "" {
		return nil, "", errors.New("no file was named to write to")
	}
	target, mode := path, fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return nil, "", fmt.Errorf("%s is not a regular file", path)
		}
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return nil, "", err
		}
		mode = info.Mode().Perm()
	}
	// The ending must fit within the 255 bytes that a name may have.
	folder, name := filepath.Split(target)
	name = strings.ToValidUTF8(name[:min(len(name), 200)], "") + tempMark + strconv.FormatUint(rand.Uint64(), 10)
	if file, err = os.OpenFile(folder+name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, "", fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return file, target, nil
}
