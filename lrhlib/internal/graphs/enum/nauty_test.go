package enum

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

func multig(t *testing.T, s Spec) string {
	t.Helper()
	var out bytes.Buffer
	if err := WriteMultig(t.Context(), s, &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// canonical lists the graphs of a multig -G text that pass keep, by the canonical
// forms of package graph, whose automorphism counts must agree with the text's.
func canonical(t *testing.T, text string, keep func(graph.Graph) bool) []string {
	t.Helper()
	var keys []string
	for line := range strings.Lines(text) {
		var numbers []int
		for field := range strings.FieldsSeq(line) {
			n, err := strconv.Atoi(field)
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, n)
		}
		var pairs []graph.Pair
		for p := range slices.Chunk(numbers[3:], 3) {
			pairs = append(pairs, graph.Pair{U: p[0], V: p[1], Mult: p[2]})
		}
		g, err := graph.New(numbers[0], pairs)
		if err != nil || len(pairs) != numbers[1] {
			t.Fatalf("%q: %v", line, err)
		}
		if form := g.Canonical(nil); form.Aut.Int64() != int64(numbers[2]) {
			t.Errorf("%q has %v automorphisms", line, form.Aut)
		} else if keep(g) {
			keys = append(keys, form.Key)
		}
	}
	slices.Sort(keys)
	return keys
}

func nauty(t *testing.T, program, input string, args ...string) string {
	t.Helper()
	path, err := exec.LookPath("nauty-" + program)
	if err != nil {
		path = program
	}
	cmd := exec.Command(path, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("nauty's %s %v: %v", program, args, err)
	}
	return string(out)
}

func compareWithNauty(t *testing.T, s Spec) {
	t.Helper()
	flags, vertices := "-qc", s.Edges+1
	if s.Class == OneVI {
		flags, vertices = "-qC", s.Edges
	}
	if s.Bipartite {
		flags += "b"
	}
	simple := "A_\n" // the single edge
	for n := 3; n <= vertices; n++ {
		simple += nauty(t, "geng", "", flags, strconv.Itoa(n), fmt.Sprintf("0:%d", s.Edges))
	}
	want := canonical(t, nauty(t, "multig", simple, "-q", "-G", fmt.Sprintf("-e%d", s.Edges)),
		func(g graph.Graph) bool { return s.Class != OneLI || g.OneLI() })
	if got := canonical(t, multig(t, s), func(graph.Graph) bool { return true }); !slices.Equal(got, want) || len(want) == 0 {
		t.Errorf("%+v: %d graphs differ from nauty's %d", s, len(got), len(want))
	}
}

func TestGraphsAreNautys(t *testing.T) {
	for _, s := range []Spec{
		{Class: Connected, Edges: 9}, {Class: Connected, Edges: 10, Bipartite: true},
		{Class: OneLI, Edges: 10}, {Class: OneLI, Edges: 10, Bipartite: true},
		{Class: OneVI, Edges: 12}, {Class: OneVI, Edges: 14, Bipartite: true},
	} {
		compareWithNauty(t, s)
	}
}

func TestListingIsTheSameHoweverItIsSplit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, class := range classes {
		s := Spec{Class: class, Edges: 11}
		var want strings.Builder
		err := Each(t.Context(), s, func(g *Graph) bool {
			fmt.Fprintf(&want, "%d %d %d ", g.N, len(g.Pairs), g.Aut)
			for _, p := range g.Pairs {
				fmt.Fprintf(&want, " %d %d %d", p.U, p.V, p.Mult)
			}
			want.WriteByte('\n')
			return true
		})
		if err != nil {
			t.Fatal(err)
		}
		for _, split := range []int{1, 5} {
			runtime.GOMAXPROCS(split)
			got := ""
			for i := range split {
				s.Shard = progress.Shard{Index: i, Count: split}
				got += multig(t, s)
			}
			if got != want.String() {
				t.Errorf("%v on %d cores in as many shards differs from Each", class, split)
			}
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// These listings would take hours if they went on.
func TestListingStops(t *testing.T) {
	huge := Spec{Class: OneVI, Edges: 24}
	broken := writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe })
	if err := WriteMultig(t.Context(), huge, broken); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("after a failed write: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancelling := writerFunc(func(data []byte) (int, error) { cancel(); return len(data), nil })
	if err := WriteMultig(ctx, huge, cancelling); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	seen := 0
	if err := Each(t.Context(), huge, func(*Graph) bool { seen++; return seen < 5 }); err != nil || seen != 5 {
		t.Errorf("Each showed %d graphs, want 5; %v", seen, err)
	}
}
