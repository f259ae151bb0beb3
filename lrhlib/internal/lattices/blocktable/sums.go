package blocktable

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// place[d] is the value of one vertex of degree d in a packed multiset of
// degrees, which has the number of vertices of each degree as a digit.
var place = func() (place [MaxOrder + 2]uint64) {
	place[1], place[2] = 1, 3 // only the single edge has vertices of degree 1
	for d := 2; d <= MaxOrder; d++ {
		place[d+1] = place[d] * uint64(2*MaxOrder/d+1)
	}
	return place
}()

// key names an entry.
type key struct {
	degrees uint64   // packed
	roots   [2]uint8 // their degrees, ascending; zero without Moments
}

func (k key) entry() Entry {
	e := Entry{Roots: [2]int{int(k.roots[0]), int(k.roots[1])}}
	ends := e.Roots[0] + e.Roots[1]
	degrees := make([]int, 0, MaxOrder) // on the stack
	for d, rest := MaxOrder, k.degrees; rest > 0; d-- {
		for ; rest >= place[d]; rest -= place[d] {
			degrees, ends = append(degrees, d), ends+d
		}
	}
	slices.Reverse(degrees)
	e.Order, e.Degrees = ends/2, append([]int(nil), degrees...)
	return e
}

// oddness is what Request.MaxOdd bounds.
func (e Entry) oddness() (odd int) {
	for _, d := range e.Degrees {
		odd += d & 1
	}
	if e.Roots[0] != 0 {
		odd += 4 - e.Roots[0]&1 - e.Roots[1]&1
	}
	return odd
}

// sums is a table, or a part of one, in integers that can simply be added: each
// value times 2·l!, times the couplings' denominator to the l, and with Moments
// times the lattice's NormScale. Inexact couplings add the same sum with E = 1.
type sums map[key][]*big.Int

func (s sums) keys() []key {
	return slices.SortedFunc(maps.Keys(s), func(a, b key) int {
		if a.roots != b.roots {
			return slices.Compare(a.roots[:], b.roots[:])
		}
		return cmp.Compare(a.degrees, b.degrees)
	})
}

// add adds values, which it may keep, to an entry.
func (s sums) add(k key, values []*big.Int) {
	old := s[k]
	for i := range min(len(old), len(values)) {
		old[i].Add(old[i], values[i])
	}
	if len(values) > len(old) {
		s[k] = append(old, values[len(old):]...)
	}
}

// write gives each entry a line "roots;degrees;values" of numbers between spaces.
func (s sums) write(out io.Writer) error {
	var line []byte
	for _, k := range s.keys() {
		line = fmt.Appendf(line[:0], "%d %d;", k.roots[0], k.roots[1])
		for _, d := range k.entry().Degrees {
			line = strconv.AppendInt(append(line, ' '), int64(d), 10)
		}
		line = append(line, ';')
		for _, value := range s[k] {
			line = value.Append(append(line, ' '), 10)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}

// read adds the entries of a text that write made.
func (s sums) read(in io.Reader) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		k, values, ok := parseLine(lines.Text())
		if !ok {
			return fmt.Errorf("%.60q is not an entry of a table", lines.Text())
		}
		s.add(k, values)
	}
	return lines.Err()
}

func parseLine(line string) (k key, values []*big.Int, ok bool) {
	roots, rest, _ := strings.Cut(line, ";")
	degrees, rest, ok := strings.Cut(rest, ";")
	if !ok {
		return k, nil, false
	}
	ends, i := 0, 0
	for text := range strings.FieldsSeq(roots + degrees) {
		d, err := strconv.Atoi(text)
		if ends += d; err != nil || d < 0 || d > MaxOrder || ends > 2*MaxOrder {
			return k, nil, false
		}
		if i < 2 {
			k.roots[i] = uint8(d)
		} else {
			k.degrees += place[d]
		}
		i++
	}
	for text := range strings.FieldsSeq(rest) {
		value, ok := new(big.Int).SetString(text, 10)
		if !ok {
			return k, nil, false
		}
		values = append(values, value)
	}
	return k, values, len(values) > 0
}
