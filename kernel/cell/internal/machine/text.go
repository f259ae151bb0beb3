package machine

import (
	"reflect"
	"unicode/utf8"
)

// function makes an operation of a function from one operand to one result.
//
//go:noinline
func function[X, Y any](f func(X) Y) Op {
	return func(in, out []Variable) Step {
		x, y := in[0].Offset, out[0].Offset
		return func(fr *Frame) { *Slot[Y](fr, y) = f(*Slot[X](fr, x)) }
	}
}

// ConvertText converts between strings and slices of bytes or runes, or an int to a string.
func ConvertText(in, out []Variable) Step {
	var op Op
	switch from, to := in[0].Type, out[0].Type; {
	case from.Kind() == reflect.Int:
		op = function(func(n int) string {
			if n != int(rune(n)) {
				n = utf8.RuneError
			}
			return string(rune(n))
		})
	case from.Kind() == reflect.Slice && from.Elem().Size() == 1:
		op = function(func(bytes []byte) string { return string(bytes) })
	case from.Kind() == reflect.Slice:
		op = function(func(runes []rune) string { return string(runes) })
	case to.Elem().Size() == 1:
		op = function(func(text string) []byte { return []byte(text) })
	default:
		op = function(func(text string) []rune { return []rune(text) })
	}
	return op(in, out)
}

// Concatenate adds two strings.
func Concatenate(in, out []Variable) Step {
	return func(fr *Frame) {
		x, y := *Slot[string](fr, in[0].Offset), *Slot[string](fr, in[1].Offset)
		if length := len(x) + len(y); length > smallAllocation {
			CheckAllocation(length, 1)
		}
		*Slot[string](fr, out[0].Offset) = x + y
	}
}

// textIterator is the state of a range over a string.
type textIterator struct {
	text   string
	offset int
}

// RangeText starts an iteration over a string.
var RangeText = function(func(text string) *textIterator { return &textIterator{text: text} })

// NextRune gives whether a string has another rune, its offset and the rune.
func NextRune(in, out []Variable) Step {
	iterator, more, offset, value := in[0].Offset, out[0].Offset, out[1].Offset, out[2].Offset
	return func(fr *Frame) {
		it := *Slot[*textIterator](fr, iterator)
		r, size := utf8.DecodeRuneInString(it.text[it.offset:])
		*Slot[bool](fr, more), *Slot[int](fr, offset), *Slot[rune](fr, value) = size > 0, it.offset, r
		it.offset += size
	}
}
