// Package saved reads and writes the files of lrh.Save: one JSON object with the
// keys "format", "version", "type" and "value". Reading gives back every bit that
// was written, and trusts nothing: each form is checked as a user's input is.
//
// A kind of value has a form, which is a struct that encoding/json can write,
// made by a function From… and read by its method Load. One call of savable in
// package lrh names the kind and joins the form to the type that users see; its
// slice comes for free. Each kind keeps a sample in lrhlib/testdata/saved.
//
// An earlier release refuses a kind that it does not know, but passes over a key. So
// a new key that changes the meaning raises [Version], for the files that have it.
// Load must go on reading the earlier form.
package saved

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/jsonfile"
)

// Version is the newest that is read. Version 2 adds keys to series and to critical points.
const Version = 2

// versionOf returns the oldest version that holds all of a form, or of a slice of them.
func versionOf(form any) int {
	if extended, can := form.(interface{ Version() int }); can {
		return extended.Version()
	}
	version := 1
	if list := reflect.ValueOf(form); list.Kind() == reflect.Slice {
		for _, item := range list.Seq2() {
			version = max(version, versionOf(item.Interface()))
		}
	}
	return version
}

type file struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	Type    string          `json:"type"`
	Value   json.RawMessage `json:"value"`
}

// Kind is a type of value under the name that it has in files. A slice of such
// values has that name followed by "[]".
type Kind struct {
	Name  string
	value reflect.Type
	save  func(ctx context.Context, value any) (name string, form any)
	load  func(ctx context.Context, text string, slice bool) (any, error)
}

// NewKind returns the kind whose values go to and from JSON by way of a Form.
func NewKind[Value, Form any](name string, save func(context.Context, Value) Form, load func(context.Context, Form) (Value, error)) Kind {
	return Kind{name, reflect.TypeFor[Value](),
		func(ctx context.Context, value any) (string, any) {
			switch value := value.(type) {
			case Value:
				return name, save(ctx, value)
			case []Value:
				return name + "[]", Map(value, func(v Value) Form { return save(ctx, v) })
			}
			return "", nil
		},
		func(ctx context.Context, text string, slice bool) (any, error) {
			one := func(form Form) (Value, error) {
				value, err := load(ctx, form)
				return value, cmp.Or(ctx.Err(), err)
			}
			if slice {
				return decodeForm(text, func(forms []Form) ([]Value, error) { return Each(forms, one) })
			}
			return decodeForm(text, one)
		},
	}
}

func decodeForm[Form, Value any](text string, load func(Form) (Value, error)) (any, error) {
	var form Form
	if err := jsonfile.Decode(text, &form); err != nil {
		return nil, err
	}
	return load(form)
}

// Encode returns the file for value, as the first of the kinds that takes it.
func Encode(ctx context.Context, kinds []Kind, value any) ([]byte, error) {
	var known []string
	for _, kind := range kinds {
		if name, form := kind.save(ctx, value); name != "" {
			data, err := json.Marshal(form)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			return json.Marshal(file{"lrh", versionOf(form), name, data})
		}
		if name := kind.value.Name(); name != "" {
			known = append(known, name)
		}
	}
	return nil, fmt.Errorf("cannot save a %T: Save takes a %s, or a slice of one of them", value, strings.Join(known, ", "))
}

// Is reports whether data claims to be a saved file.
func Is(data []byte) bool {
	f, _ := open(data)
	return f.Format == "lrh"
}

func open(data []byte) (f file, err error) {
	text, err := textfile.Decode(data)
	if err == nil && jsonfile.Starts(text) {
		err = jsonfile.Decode(text, &f)
	}
	if err == nil && f.Format != "lrh" {
		err = errors.New("this is not a file of lrh.Save")
	}
	return f, err
}

// Decode returns the value in a saved file.
func Decode(ctx context.Context, kinds []Kind, data []byte) (any, error) {
	f, err := open(data)
	switch {
	case err != nil:
		return nil, err
	case f.Version > Version:
		return nil, fmt.Errorf("the file has version %d, and this lrh reads up to version %d: update lrh", f.Version, Version)
	case f.Version < 1 || f.Value == nil || bytes.Equal(f.Value, []byte("null")):
		return nil, errors.New("the file has no version or no value")
	}
	name, slice := strings.CutSuffix(f.Type, "[]")
	for _, kind := range kinds {
		if kind.Name == name {
			return kind.load(ctx, string(f.Value), slice)
		}
	}
	return nil, fmt.Errorf("this lrh does not know the type %.20q", f.Type)
}

// Map converts each item. The result is never nil, which JSON would write as null.
func Map[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// Each is [Map] for a conversion that can fail. Its error names the entry.
func Each[From, To any](list []From, convert func(From) (To, error)) ([]To, error) {
	converted := make([]To, len(list))
	for i, item := range list {
		var err error
		if converted[i], err = convert(item); err != nil {
			return nil, fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return converted, nil
}

// Vector is the form of a list of numbers.
type Vector []num.Stored

// FromVector returns the form of list.
func FromVector(list []num.Num) Vector {
	return Map(list, func(x num.Num) num.Stored { return num.Stored{Num: x} })
}

// Load returns the numbers.
func (v Vector) Load() []num.Num { return Map(v, func(x num.Stored) num.Num { return x.Num }) }
