package lrh

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/files/jsonfile"
)

// savedVersion is the version that Save writes. Load reads it and all earlier
// ones, each of which has its samples in testdata/saved.
const savedVersion = 1

type savedFile struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	Type    string          `json:"type"`
	Value   json.RawMessage `json:"value"`
}

// Save writes a result to a file as versioned JSON, from which [Load] gives it
// back unchanged, with the error bounds of inexact numbers. The value is a
// Number, Matrix, Poly, Graph, GraphList, Expansion, TreeTable, Series, Pade,
// Critical, Model, System, Solution or StateSum, or a slice of one of them.
// If Save fails, a file already at path is as it was.
func Save(path string, value any) {
	data := encodeSaved(value)
	if len(data) >= textfile.MaxSize {
		failf("the value takes %d MiB as JSON, and Load reads at most %d", len(data)>>20, textfile.MaxSize>>20)
	}
	check(replaceFile(path, append(data, '\n')))
}

func encodeSaved(value any) []byte {
	kind, stored := toSaved(value)
	return must(json.Marshal(savedFile{"lrh", savedVersion, kind, must(json.Marshal(stored))}))
}

// MarshalJSON returns what [Save] writes for e.
func (e Expansion) MarshalJSON() (data []byte, err error) {
	err = Try(func() { data = encodeSaved(e) })
	return data, err
}

// Load reads a file of [Save], from this or any earlier version of lrh. Assert
// the type of the result: lrh.Load("chi.json").(lrh.Series).
func Load(path string) any {
	return readFile(path, func(data []byte) (any, error) { return decodeSaved(DefaultContext(), data) })
}

// orSaved extends the decoder of a format to the files of [Save] that hold a T.
func orSaved[T any](decode func(data []byte) (T, error)) func(data []byte) (T, error) {
	return func(data []byte) (T, error) {
		if file, _ := openSaved(data); file.Format != "lrh" {
			return decode(data)
		}
		value, err := decodeSaved(DefaultContext(), data)
		typed, ok := value.(T)
		if err == nil && !ok {
			err = fmt.Errorf("the file holds a %T, not a %T; read it with lrh.Load", value, typed)
		}
		return typed, err
	}
}

func openSaved(data []byte) (savedFile, error) {
	var file savedFile
	text, err := textfile.Decode(data)
	if err == nil && jsonfile.Starts(text) {
		err = jsonfile.Decode(text, &file)
	}
	if err == nil && file.Format != "lrh" {
		err = errors.New("this is not a file of lrh.Save")
	}
	return file, err
}

func decodeSaved(ctx context.Context, data []byte) (any, error) {
	file, err := openSaved(data)
	switch {
	case err != nil:
		return nil, err
	case file.Version > savedVersion:
		return nil, fmt.Errorf("the file has version %d, and this lrh reads up to version %d: update lrh", file.Version, savedVersion)
	case file.Version < 1 || file.Value == nil || bytes.Equal(file.Value, []byte("null")):
		return nil, errors.New("the file has no version or no value")
	}
	return fromSaved(ctx, file.Type, string(file.Value))
}

// replaceFile writes beside the file and then renames, so that a failure loses nothing.
func replaceFile(path string, data []byte) error {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		// A device or a pipe is written to, not replaced.
		if !info.Mode().IsRegular() {
			return os.WriteFile(path, data, mode)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
		mode = info.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".lrh-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", path, err), os.Remove(temporary))
	}
	return nil
}
