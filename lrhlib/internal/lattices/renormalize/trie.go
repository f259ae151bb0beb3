package renormalize

import "sort"

// block is a table entry in the solver's arithmetic: value·Kᵒʳᵈᵉʳ times one
// factor for each letter of its word.
type block[T any] struct {
	order int
	word  []*weight[T]
	roots [2]vertex
	orbit int // of the roots' sites
	value *T
}

// node is a common beginning of words. Sharing the beginnings shares the
// products between blocks.
type node[T any] struct {
	letter *weight[T]
	first  int       // the lowest order of a block here or below
	own    *block[T] // the block whose word ends here

	// The children are child and its siblings, by ascending first order.
	parent, child, sibling *node[T]

	// suffix[l-first] is order l of the sum over the blocks here and below,
	// without the letters down to this one; prefix[k] is order k of the product
	// of those letters.
	suffix, prefix []jet[T]
}

// trie holds the nodes by ascending first order, parents before children. The
// root is the empty word.
type trie[T any] []*node[T]

// newTrie takes blocks by ascending order, so that the nodes arise in theirs.
func newTrie[T any](blocks []block[T], maxOrder int) trie[T] {
	t := append(make(trie[T], 0, 3*len(blocks)), &node[T]{first: maxOrder + 1})
	var nodes slab[node[T]]
	for i := range blocks {
		b := &blocks[i]
		if i > 0 && b.order < blocks[i-1].order {
			panic("renormalize: a table is not sorted by order")
		}
		at := t[0]
		at.first = blocks[0].order
		for _, letter := range b.word {
			link := &at.child
			for *link != nil && (*link).letter != letter {
				link = &(*link).sibling
			}
			if *link == nil {
				*link = nodes.one()
				**link = node[T]{letter: letter, parent: at, first: b.order}
				t = append(t, *link)
			}
			at = *link
		}
		if at.own != nil {
			panic("renormalize: a table has two entries with the same degrees")
		}
		at.own = b
	}
	return t
}

// reached returns the nodes that have a block of order l or less at or below them.
func (t trie[T]) reached(l int) trie[T] {
	return t[:sort.Search(len(t), func(i int) bool { return t[i].first > l })]
}

// work counts the pairs of a node and an order at which it is reached.
func (t trie[T]) work(order int) (steps int64) {
	for _, n := range t {
		steps += int64(order + 1 - n.first)
	}
	return steps
}
