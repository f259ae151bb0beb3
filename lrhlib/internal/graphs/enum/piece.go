package enum

// piece is what one step adds to a graph: a leaf b hanging on a, or a thread,
// which is a path from a to b, both of degree three or more, through inner
// vertices of degree two.
type piece struct {
	a, b   int
	inner  uint32
	length int
}

// span is the piece's vertex set, which tells it from every other piece.
func (p piece) span() uint32 { return p.inner | bit(p.a) | bit(p.b) }

// rank orders pieces by cheap invariants; a graph's last piece has the least.
// Short pieces with busy ends come first: they are the likeliest to be
// removable, so most candidates fail at once.
func rank(length, degreeA, degreeB int) int {
	return length<<12 - (degreeA+degreeB)<<5 - min(degreeA, degreeB)
}

func (g *simple) rank(p piece) int { return rank(p.length, g.degree(p.a), g.degree(p.b)) }

// appendLeaves appends a piece for each vertex in leaves.
func (g *simple) appendLeaves(pieces []piece, leaves uint32) []piece {
	for ; leaves != 0; leaves &= leaves - 1 {
		v := lowest(leaves)
		pieces = append(pieces, piece{a: lowest(g.adj[v]), b: v, inner: bit(v), length: 1})
	}
	return pieces
}

// appendThreads appends the threads of at most maxLength edges. The graph has no leaves.
func (g *simple) appendThreads(pieces []piece, maxLength int) []piece {
	var branches, walked uint32
	for v := range g.N {
		if g.degree(v) > 2 {
			branches |= bit(v)
		}
	}
	for rest := branches; rest != 0; rest &= rest - 1 {
		a := lowest(rest)
		for direct := g.adj[a] & rest; direct != 0; direct &= direct - 1 {
			pieces = append(pieces, piece{a: a, b: lowest(direct), length: 1})
		}
		if maxLength == 1 {
			continue
		}
		for starts := g.adj[a] &^ branches &^ walked; starts != 0; starts &^= walked {
			thread := piece{a: a, b: lowest(starts), length: 1}
			for from := a; branches&bit(thread.b) == 0; thread.length++ {
				thread.inner |= bit(thread.b)
				from, thread.b = thread.b, lowest(g.adj[thread.b]&^bit(from))
			}
			walked |= thread.inner
			if thread.length <= maxLength {
				pieces = append(pieces, thread)
			}
		}
	}
	return pieces
}

// removable reports whether taking away the thread makes no new bridge, and for
// class OneVI no articulation vertex. By Menger's theorem its ends must remain
// joined by two disjoint paths.
func (g *simple) removable(thread piece, class Class) bool {
	if class == threeConnected {
		return g.dispensable(thread.a, thread.b)
	}
	if thread.a == thread.b {
		return true
	}
	if thread.length > 1 {
		return g.doublyJoined(thread.a, thread.b, g.vertices()&^thread.inner, class == OneVI)
	}
	g.adj[thread.a] ^= bit(thread.b)
	g.adj[thread.b] ^= bit(thread.a)
	joined := g.doublyJoined(thread.a, thread.b, g.vertices(), class == OneVI)
	g.adj[thread.a] ^= bit(thread.b)
	g.adj[thread.b] ^= bit(thread.a)
	return joined
}

// doublyJoined reports whether two paths within the given vertices join a and b
// and share no edge or, if byVertex, no inner vertex. It finds a shortest path
// and checks that detours bypass each part of it.
func (g *simple) doublyJoined(a, b int, within uint32, byVertex bool) bool {
	var layers [maxVertices]uint32
	depth := 0
	layers[0] = bit(b)
	for unseen := within &^ bit(b); unseen&bit(a) != 0; {
		next := g.neighbours(layers[depth]) & unseen
		if next == 0 {
			return false
		}
		depth++
		layers[depth] = next
		unseen &^= next
	}
	layers[depth] = bit(a)
	var ahead uint32
	for i := depth - 1; i >= 0; i-- {
		layers[i] = bit(lowest(layers[i] & g.adj[lowest(layers[i+1])]))
		ahead |= layers[i]
	}
	free := within &^ ahead &^ bit(a)
	var reached uint32
	for i := depth; i > 0; i-- {
		for front := g.adj[lowest(layers[i])] & free; front != 0; {
			free &^= front
			next := g.neighbours(front)
			reached |= next
			front = next & free
		}
		if reached&bit(b) != 0 {
			return true
		}
		beyond := ahead &^ layers[i-1]
		if reached&ahead == 0 || byVertex && reached&beyond == 0 {
			return false
		}
		ahead = beyond
	}
	return false
}
