package enum

import (
	"context"
	"io"
	"strconv"

	"lrh/lrhlib/internal/progress"
)

// WriteMultig writes the graphs of s to out in the order of Each, a line a graph
// as nauty's multig -G does. It uses all cores and a bounded amount of memory.
func WriteMultig(ctx context.Context, s Spec, out io.Writer) error {
	l, err := begin(ctx, s)
	if err != nil {
		return err
	}
	defer l.task.Finish()
	return progress.WriteInOrder(ctx, out, len(l.units), func() progress.Producer {
		f := &multigFormatter{lister: l.newLister()}
		f.emit = f.appendLine
		return func(ctx context.Context, i int, chunks *progress.Chunks) error {
			f.chunks = chunks
			return l.list(ctx, f.lister, i, func(n *node) bool {
				f.prepare(n)
				return f.run(n)
			})
		}
	})
}

// multigFormatter formats each simple graph once. Its multigraphs' lines are
// copies in which the digits of a few multiplicities are raised.
type multigFormatter struct {
	*lister
	chunks   *progress.Chunks
	template []byte          // the line for one automorphism and no extra edges
	autAt    int             // where the number of automorphisms stands
	fromEnd  [MaxEdges]uint8 // how far from the line's end each multiplicity stands
}

// maxPatchedExtra keeps a doubled bridge's multiplicity to one digit.
const maxPatchedExtra = 7

func (f *multigFormatter) prepare(n *node) {
	line := append(appendSmall(f.template[:0], n.N), ' ')
	line = append(appendSmall(line, n.M), ' ', '1', ' ')
	f.autAt = len(line) - 2
	var at [MaxEdges]int
	for i, p := range f.pairs {
		line = appendPair(line, p)
		at[i] = len(line) - 1
	}
	f.template = append(line, '\n')
	for i := range f.pairs {
		f.fromEnd[i] = uint8(len(f.template) - at[i])
	}
}

func (f *multigFormatter) appendLine(aut uint64) bool {
	data := f.chunks.Data
	patch := len(f.extra) <= maxPatchedExtra
	if aut < 10 && patch {
		data = append(data, f.template...)
		data[len(data)-len(f.template)+f.autAt] = '0' + byte(aut)
	} else {
		data = strconv.AppendUint(append(data, f.template[:f.autAt]...), aut, 10)
		if patch {
			data = append(data, f.template[f.autAt+1:]...)
		} else {
			data = append(data, ' ')
			for _, p := range f.multigraph(aut).Pairs {
				data = appendPair(data, p)
			}
			data = append(data, '\n')
		}
	}
	if patch {
		for _, pair := range f.extra {
			data[len(data)-int(f.fromEnd[pair])]++
		}
	}
	f.chunks.Data = data
	return f.chunks.Pass()
}

func appendPair(line []byte, p Pair) []byte {
	line = appendSmall(append(line, ' '), p.U)
	line = appendSmall(append(line, ' '), p.V)
	return appendSmall(append(line, ' '), p.Mult)
}

// appendSmall appends a number below 100.
func appendSmall(line []byte, n int) []byte {
	if n < 10 {
		return append(line, '0'+byte(n))
	}
	return append(line, '0'+byte(n/10), '0'+byte(n%10))
}
