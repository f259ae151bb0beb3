package lrh

import (
	"context"
	"errors"
	"fmt"
	"io"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/saved"
	"lrh/lrhlib/internal/store"
)

// Save writes a result to a file as versioned JSON, from which [Load] gives it
// back unchanged, with the error bounds of inexact numbers. The value is a
// result such as a Number, Poly, Graph, Expansion, Series, Model or System, or a
// slice of them; for any other type the error lists all that Save takes.
// If Save fails, a file already at path is as it was.
func Save(path string, value any) { check(SaveContext(DefaultContext(), path, value)) }

// SaveContext is [Save] under ctx.
func SaveContext(ctx context.Context, path string, value any) (err error) {
	defer catch(&err)
	data := must(saved.Encode(ctx, savedKinds, value))
	if len(data) >= textfile.MaxSize {
		return fault.Limitf("the value takes %d MiB as JSON, and Load reads at most %d", len(data)>>20, textfile.MaxSize>>20)
	}
	return replaceFile(path, append(data, '\n'))
}

// Load reads a file of [Save], from this or any earlier version of lrh. Assert
// the type of the result: lrh.Load("chi.json").(lrh.Series).
func Load(path string) any { return must(LoadContext(DefaultContext(), path)) }

// LoadContext is [Load] under ctx.
func LoadContext(ctx context.Context, path string) (_ any, err error) {
	defer catch(&err)
	return readFile(path, func(data []byte) (any, error) { return decodeSaved(ctx, data) }), nil
}

// MarshalJSON returns what [Save] writes for e.
func (e Expansion) MarshalJSON() (_ []byte, err error) {
	defer catch(&err)
	return saved.Encode(DefaultContext(), savedKinds, e)
}

// UnmarshalJSON reads what [Expansion.MarshalJSON] writes.
func (e *Expansion) UnmarshalJSON(data []byte) (err error) {
	defer catch(&err)
	read, isExpansion := must(decodeSaved(DefaultContext(), data)).(Expansion)
	if !isExpansion {
		return errors.New("the saved value is not an expansion")
	}
	*e = read
	return nil
}

func decodeSaved(ctx context.Context, data []byte) (any, error) {
	return saved.Decode(ctx, savedKinds, data)
}

// orSaved extends the decoder of a format to the files of [Save] that hold a T.
func orSaved[T any](decode func(data []byte) (T, error)) func(data []byte) (T, error) {
	return func(data []byte) (T, error) {
		if !saved.Is(data) {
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

func replaceFile(path string, data []byte) error {
	return store.Replace(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

var savedKinds []saved.Kind

// savable teaches Save and Load the type Value and its slice, under a name that
// stays in users' files for ever. Form is what encoding/json writes; save and load
// fail as short calls do. It is called from an init function.
func savable[Value, Form any](name string, save func(context.Context, Value) Form, load func(context.Context, Form) Value) {
	savedKinds = append(savedKinds, saved.NewKind(name, save, func(ctx context.Context, form Form) (_ Value, err error) {
		defer catch(&err)
		return load(ctx, form), nil
	}))
}

func init() {
	// vector comes before number, so that a []Number is a vector.
	savable("vector",
		func(_ context.Context, list []Number) saved.Vector { return saveVector(list) },
		func(_ context.Context, s saved.Vector) []Number { return numbers(s.Load()) })
	savable("number",
		func(_ context.Context, x Number) num.Stored { return num.Stored{Num: x.value} },
		func(_ context.Context, s num.Stored) Number { return Number{s.Num} })
	savable("matrix", saveMatrix, loadMatrix)
	savable("polynomial",
		func(_ context.Context, p Poly) poly.Poly { return p.p },
		func(_ context.Context, p poly.Poly) Poly { return Poly{p} })
	savable("graph",
		func(_ context.Context, g Graph) saved.Graph { return saved.FromGraph(g.named()) },
		func(_ context.Context, s saved.Graph) Graph { return graphOf(must(s.Load())) })
	savable("graphs",
		func(_ context.Context, list GraphList) []saved.Graph { return saved.Map(list.named(), saved.FromGraph) },
		func(_ context.Context, s []saved.Graph) GraphList {
			return saved.Map(must(saved.Each(s, saved.Graph.Load)), graphOf)
		})
	savable("expansion",
		func(ctx context.Context, e Expansion) saved.Expansion {
			return must(saved.FromExpansion(ctx, e.sum, e.name))
		},
		func(ctx context.Context, s saved.Expansion) Expansion {
			return Expansion{must(s.Load(ctx)), s.Name.Checked()}
		})
	savable("trees",
		func(ctx context.Context, t TreeTable) saved.Trees { return must(saved.FromTrees(ctx, t.table)) },
		func(ctx context.Context, s saved.Trees) TreeTable { return TreeTable{must(s.Load(ctx))} })
}

func saveVector(list []Number) saved.Vector { return saved.FromVector(must(toNums(list))) }

func saveMatrix(_ context.Context, m Matrix) []saved.Vector { return saved.Map(m.Rows(), saveVector) }

func loadMatrix(ctx context.Context, rows []saved.Vector) Matrix {
	return newMatrix(ctx, saved.Map(saved.Map(rows, saved.Vector.Load), numbers))
}
