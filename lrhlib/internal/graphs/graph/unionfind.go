package graph

// unionFind is a partition of 0…n−1 whose classes are named by their least member.
type unionFind []int

func newUnionFind(n int) unionFind {
	sets := make(unionFind, n)
	for i := range sets {
		sets[i] = i
	}
	return sets
}

func (sets unionFind) find(v int) int {
	for sets[v] != v {
		// Path halving keeps the trees flat.
		sets[v] = sets[sets[v]]
		v = sets[v]
	}
	return v
}

func (sets unionFind) join(u, v int) {
	u, v = sets.find(u), sets.find(v)
	sets[max(u, v)] = min(u, v)
}

func (sets unionFind) classes() [][]int {
	var classes [][]int
	index := make([]int, len(sets))
	for v := range sets {
		if sets.find(v) == v {
			index[v] = len(classes)
			classes = append(classes, nil)
		}
		i := index[sets.find(v)]
		classes[i] = append(classes[i], v)
	}
	return classes
}
