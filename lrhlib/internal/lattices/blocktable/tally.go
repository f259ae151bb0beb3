package blocktable

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/embed"
)

// wide is an unsigned number of 128 bits. The sums below count maps from
// numbered edges onto pairs of vertices, of which there are fewer than 2¹¹⁰.
type wide struct{ hi, lo uint64 }

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + carry, lo}
}

// scaled returns a·times/over, which must be whole.
func (a wide) scaled(times, over int) wide {
	hi, lo := bits.Mul64(a.lo, uint64(times))
	hi += a.hi * uint64(times)
	if hi == 0 {
		return wide{0, lo / uint64(over)}
	}
	lo, _ = bits.Div64(hi%uint64(over), lo, uint64(over))
	return wide{hi / uint64(over), lo}
}

func (a wide) setInt(z, scratch *big.Int) *big.Int {
	if a.hi == 0 {
		return z.SetUint64(a.lo)
	}
	return z.Lsh(z.SetUint64(a.hi), 64).Or(z, scratch.SetUint64(a.lo))
}

// rooted is a key together with the vertices that are its roots.
type rooted struct {
	degrees uint64
	roots   [2]uint8
	at      [2]uint8
	_       uint32 // no padding, so that the map hashes plain memory
}

type symmetric struct {
	key
	aut uint64
}

// tally adds up blocks. Where parallel edges change no embedding number, it takes
// a simple graph and adds all its multigraphs at once, without asking which are
// isomorphic: each way of adding edges to the numbered graph counts l!/Πm!, and the
// sum is divided by the simple graph's automorphisms. A tally serves one goroutine.
type tally struct {
	*work
	counter embed.Counter
	inexact bool
	maxOdd  int

	pairs   []enum.Pair
	degree  []int
	settled [MaxOrder + 1]uint32 // the vertices that no pair from this one on touches
	weights map[rooted]wide      // of the current graph
	counted map[[2]uint8][]big.Int
	spare   [][]big.Int
	part    map[symmetric][]*big.Int

	weight, product big.Int
}

func newTally(w *work, counter embed.Counter) *tally {
	tolerance, _ := w.lattice.Tolerance()
	return &tally{
		work: w, counter: counter, inexact: tolerance > 0, maxOdd: w.oddLimit(),
		weights: map[rooted]wide{}, counted: map[[2]uint8][]big.Int{}, part: map[symmetric][]*big.Int{},
	}
}

// add adds g and, if thicken is set, the multigraphs that further edges make of it.
func (t *tally) add(ctx context.Context, g *enum.Graph, thicken bool) error {
	t.pairs = append(t.pairs[:0], g.Pairs...)
	t.degree = append(t.degree[:0], make([]int, g.N)...)
	start := thickening{weight: wide{lo: 1}}
	t.settled[len(t.pairs)] = ^uint32(0)
	for i := len(t.pairs) - 1; i >= 0; i-- {
		p := t.pairs[i]
		t.settled[i] = t.settled[i+1] &^ (1<<p.U | 1<<p.V)
		t.degree[p.U] += p.Mult
		t.degree[p.V] += p.Mult
		for m := 1; m <= p.Mult; m++ {
			start.edges++
			start.weight = start.weight.scaled(start.edges, m)
		}
	}
	for v, d := range t.degree {
		start.degrees += place[d]
		start.odd |= uint32(d&1) << v
	}
	clear(t.weights)
	if thicken {
		t.thicken(start, 0)
	} else {
		t.record(start)
	}
	return t.flush(ctx, g)
}

// thickening is the state of the graph with some edges added.
type thickening struct {
	edges   int
	degrees uint64
	odd     uint32
	weight  wide // l!/Πm!
}

// thicken records the current multigraph and those with more edges on pairs from the given one on.
func (t *tally) thicken(now thickening, from int) {
	t.record(now)
	left := t.Order - now.edges - 1
	for i := from; i < len(t.pairs) && left >= 0; i++ {
		if bits.OnesCount32(now.odd&t.settled[i]) > t.maxOdd {
			return
		}
		p := &t.pairs[i]
		odd := now.odd ^ (1<<p.U | 1<<p.V)
		if bits.OnesCount32(odd)-2*left > t.maxOdd {
			continue
		}
		du, dv := t.degree[p.U], t.degree[p.V]
		t.degree[p.U], t.degree[p.V] = du+1, dv+1
		p.Mult++
		t.thicken(thickening{
			edges:   now.edges + 1,
			degrees: now.degrees + place[du+1] - place[du] + place[dv+1] - place[dv],
			odd:     odd,
			weight:  now.weight.scaled(now.edges+1, p.Mult),
		}, i)
		p.Mult--
		t.degree[p.U], t.degree[p.V] = du, dv
	}
}

func (t *tally) record(now thickening) {
	odd := bits.OnesCount32(now.odd)
	if odd > t.maxOdd {
		return
	}
	if !t.Moments {
		k := rooted{degrees: now.degrees}
		t.weights[k] = t.weights[k].plus(now.weight)
		return
	}
	bothWays := now.weight.plus(now.weight)
	for u, du := range t.degree {
		for v, dv := range t.degree[:u] {
			if odd+4-2*(du&1+dv&1) <= t.maxOdd {
				k := rooted{
					degrees: now.degrees - place[du] - place[dv],
					roots:   [2]uint8{uint8(min(du, dv)), uint8(max(du, dv))},
					at:      [2]uint8{uint8(u), uint8(v)},
				}
				t.weights[k] = t.weights[k].plus(bothWays)
			}
		}
	}
}

// flush multiplies the weights of g by its embedding numbers, which are counted only if some weight needs them.
func (t *tally) flush(ctx context.Context, g *enum.Graph) error {
	for at, numbers := range t.counted {
		t.spare = append(t.spare, numbers)
		delete(t.counted, at)
	}
	for k, weight := range t.weights {
		numbers, ok := t.counted[k.at]
		if !ok {
			fresh, err := t.counter.Count(ctx, g, embed.Roots{U: int(k.at[0]), V: int(k.at[1])})
			if err != nil {
				return err
			}
			numbers = t.keep(fresh)
			t.counted[k.at] = numbers
		}
		entry := symmetric{key{k.degrees, k.roots}, g.Aut}
		values := t.part[entry]
		if values == nil {
			for range numbers {
				values = append(values, new(big.Int))
			}
			t.part[entry] = values
		}
		weight.setInt(&t.weight, &t.product)
		for i := range numbers {
			values[i].Add(values[i], t.product.Mul(&t.weight, &numbers[i]))
		}
	}
	return nil
}

// keep copies a counter's result into recycled storage.
func (t *tally) keep(fresh []embed.Term) (numbers []big.Int) {
	if last := len(t.spare) - 1; last >= 0 {
		numbers, t.spare = t.spare[last], t.spare[:last]
	} else if numbers = make([]big.Int, len(fresh), len(fresh)+1); t.inexact {
		numbers = append(numbers, *big.NewInt(1))
	}
	for i := range fresh {
		numbers[i].Set(&fresh[i].Value)
	}
	return numbers
}

// take returns what was added since the last call.
func (t *tally) take() (sums, error) {
	result := sums{}
	for entry, values := range t.part {
		for _, value := range values {
			// Automorphisms act freely on numberings of the edges, but for the flip of a single pair.
			if value.Lsh(value, 1).QuoRem(value, t.weight.SetUint64(entry.aut), &t.product); t.product.Sign() != 0 {
				return nil, errors.New("internal error: a sum over blocks is not divisible by their number of automorphisms")
			}
		}
		result.add(entry.key, values)
	}
	clear(t.part)
	return result, nil
}
