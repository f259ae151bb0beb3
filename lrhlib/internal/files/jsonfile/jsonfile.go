// Package jsonfile decodes users' JSON with numbers kept as they were written
// and errors that name the line. Lines that start with # or // are comments.
// It also turns the lists that Mathematica and Python print into JSON.
package jsonfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Starts reports whether text opens as a JSON array or object, and not as a title in brackets.
func Starts(text string) bool {
	text = strings.TrimSpace(withoutComments(text))
	if text == "" || text[0] != '[' && text[0] != '{' {
		return false
	}
	rest := strings.TrimSpace(text[1:])
	return rest == "" || strings.ContainsRune(`"'[]{}(-−.0123456789`, []rune(rest[:min(len(rest), 4)])[0])
}

// Decode reads the one JSON value of text into target. Numbers stored in an
// interface are of type [json.Number].
func Decode(text string, target any) error { return decode(text, target, false) }

// DecodeStrict is [Decode] that refuses a key which target lacks.
func DecodeStrict(text string, target any) error { return decode(text, target, true) }

func decode(text string, target any, strict bool) error {
	text = withoutComments(text)
	decoder := newDecoder(text)
	if strict {
		decoder.DisallowUnknownFields()
	}
	if err := decoder.Decode(target); err != nil {
		return explain(text, err)
	}
	if rest := strings.TrimSpace(text[decoder.InputOffset():]); rest != "" {
		return fmt.Errorf("line %d: there is more after the JSON value", lineAt(text, int64(strings.LastIndex(text, rest))))
	}
	return nil
}

// Each calls visit with each of the JSON values that follow one another in text.
func Each(text string, visit func(value json.RawMessage) error) error {
	text = withoutComments(text)
	decoder := newDecoder(text)
	for {
		var value json.RawMessage
		if err := decoder.Decode(&value); err == io.EOF {
			return nil
		} else if err != nil {
			return explain(text, err)
		}
		if err := visit(value); err != nil {
			return err
		}
	}
}

// Member is a key of an object with its value.
type Member struct {
	Key   string
	Value json.RawMessage
}

// Members returns the members of a valid JSON value in their order, and whether it is an object.
func Members(value json.RawMessage) (members []Member, isObject bool) {
	decoder := newDecoder(string(value))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil, false
	}
	for decoder.More() {
		var m Member
		key, err := decoder.Token()
		if m.Key, _ = key.(string); err != nil || decoder.Decode(&m.Value) != nil {
			return nil, false
		}
		members = append(members, m)
	}
	return members, true
}

// withoutComments empties whole lines only, which cannot lie inside a JSON string.
func withoutComments(text string) string {
	if !strings.Contains(text, "#") && !strings.Contains(text, "//") {
		return text
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
			lines[i] = ""
		}
	}
	return strings.Join(lines, "\n")
}

func newDecoder(text string) *json.Decoder {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	return decoder
}

func explain(text string, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", lineAt(text, syntax.Offset-1), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("a JSON %s is out of place", mismatch.Value)
		}
		return fmt.Errorf("a JSON %s is out of place in %q", mismatch.Value, mismatch.Field)
	}
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return fmt.Errorf("line %d: the JSON ends too soon", lineAt(text, int64(len(strings.TrimRight(text, "\n")))))
	}
	if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		return fmt.Errorf("unknown field %.40s", key)
	}
	return err
}

func lineAt(text string, offset int64) int {
	return 1 + strings.Count(text[:max(0, min(offset, int64(len(text))))], "\n")
}

// Scalar returns the text of a decoded number or string.
func Scalar(value any) (text string, ok bool) {
	switch value := value.(type) {
	case json.Number:
		return string(value), true
	case string:
		return value, true
	}
	return "", false
}
