package graphfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/graphs/graph"
)

// parseMultig reads a line of nauty's multig -T: vertices, joined pairs, and
// "u v multiplicity" for each. With -G the order of the group comes third.
func parseMultig(line string) (Graph, error) {
	if len(line) > 32*graph.MaxEdges {
		return Graph{}, errTooManyEdges
	}
	fields := strings.Fields(line)
	// With the order of the group there are 3 + 3k numbers, and without it 2 + 3k. It may be
	// too large for an int, and is not needed.
	if len(fields)%3 == 0 && len(fields) > 0 && strings.Trim(fields[2], "0123456789") == "" {
		fields = slices.Delete(fields, 2, 3)
	}
	numbers := make([]int, len(fields))
	for i, field := range fields {
		var err error
		if numbers[i], err = strconv.Atoi(field); err != nil {
			return Graph{}, fmt.Errorf("%.20q is not a whole number, as multig writes them", field)
		}
	}
	if len(numbers)%3 != 2 || numbers[1] != len(numbers)/3 {
		return Graph{}, errors.New(`a line of multig holds the vertices, the joined pairs, and "u v multiplicity" for each pair; this one has too few or too many numbers`)
	}
	pairs := make([]graph.Pair, numbers[1])
	for i := range pairs {
		pairs[i] = graph.Pair{U: numbers[2+3*i], V: numbers[3+3*i], Mult: numbers[4+3*i]}
	}
	return numbered(numbers[0], pairs)
}

func writeMultigT(_ context.Context, g Graph) (string, error) {
	return fmt.Sprint(g.N, len(g.Pairs)) + multigPairs(g.Graph), nil
}

func writeMultigG(ctx context.Context, g Graph) (string, error) {
	form, err := g.CanonicalContext(ctx, nil)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(g.N, len(g.Pairs), form.Aut) + multigPairs(g.Graph), nil
}

func multigPairs(g graph.Graph) string {
	var text []byte
	for i, p := range g.Pairs {
		if i == 0 {
			text = append(text, ' ')
		}
		text = fmt.Appendf(text, " %d %d %d", p.U, p.V, p.Mult)
	}
	return string(text)
}
