package machine

import (
	"cmp"
	"fmt"
	"io"
	"reflect"

	"lrh/kernel/cell/internal/forge"
)

// Len is the built-in function, for maps and channels.
func Len(in, out []Variable) Step {
	return func(fr *Frame) { *Slot[int](fr, out[0].Offset) = fr.View(in[0]).Len() }
}

// Cap is the built-in function, for channels.
func Cap(in, out []Variable) Step {
	return func(fr *Frame) { *Slot[int](fr, out[0].Offset) = fr.View(in[0]).Cap() }
}

// Same gives its operand, for use as another type of the same layout.
func Same(in, out []Variable) Step {
	moves := movesOf(out, in)
	return func(fr *Frame) { moves.Do(fr.memory(), fr.memory()) }
}

// The conversions that yaegi, going through reflect, does otherwise than compiled code.
var (
	// IntToFloat32 and UintToFloat32 round once, where reflect rounds twice.
	IntToFloat32  = function(func(n int64) float32 { return float32(n) })
	UintToFloat32 = function(func(n uint64) float32 { return float32(n) })

	// FloatToInt32 is the way to the narrower types, also out of their range.
	FloatToInt32 = function(func(x float64) int32 { return int32(x) })
)

// Extreme is min or max, for floating-point numbers and strings.
func Extreme(greatest bool) Op {
	return func(in, out []Variable) Step {
		switch out[0].Type.Kind() {
		case reflect.Float32:
			return extreme[float32](greatest, in, out[0].Offset)
		case reflect.Float64:
			return extreme[float64](greatest, in, out[0].Offset)
		}
		return extreme[string](greatest, in, out[0].Offset)
	}
}

//go:noinline
func extreme[T cmp.Ordered](greatest bool, in []Variable, result uintptr) Step {
	return func(fr *Frame) {
		best := *Slot[T](fr, in[0].Offset)
		for _, rival := range in[1:] {
			if greatest {
				best = max(best, *Slot[T](fr, rival.Offset))
			} else {
				best = min(best, *Slot[T](fr, rival.Offset))
			}
		}
		*Slot[T](fr, result) = best
	}
}

// Print is the built-in print, or println if line is set.
func Print(w io.Writer, line bool) Op {
	return func(in, _ []Variable) Step {
		return func(fr *Frame) {
			var text []byte
			for i, v := range in {
				if line && i > 0 {
					text = append(text, ' ')
				}
				text = appendPrinted(text, fr.View(v))
			}
			if line {
				text = append(text, '\n')
			}
			_, _ = w.Write(text) // the built-in has no way to report an error
		}
	}
}

func appendPrinted(text []byte, v reflect.Value) []byte {
	switch basic := forge.Basic(v.Kind()); {
	case basic != nil:
		return fmt.Append(text, forge.Retype(v, basic))
	case v.Kind() == reflect.Slice:
		return fmt.Appendf(text, "[%d/%d]%#x", v.Len(), v.Cap(), v.Pointer())
	case v.Kind() == reflect.Interface:
		pair := forge.Retype(v, forge.Interface)
		return fmt.Appendf(text, "(%#x,%#x)", pair.Field(0).Pointer(), pair.Field(1).Pointer())
	}
	return fmt.Appendf(text, "%#x", v.Pointer())
}
