package skeleton

import "math"

// site numbers the sites of a ball. The number after the last stands for all outside it.
type site = uint16

// siteTable can be indexed by any site without a check of bounds. Only its start
// belongs to it: tables of one kind overlap in one array.
type siteTable = [math.MaxUint16 + 1]site

// maxBallSites bounds the tables of a ball, which take four bytes for each pair of sites.
const maxBallSites = 6000

// ball holds the sites on which a skeleton's vertices can lie when one is at the origin.
type ball struct {
	*space
	radius int
	sites  int
	// seen[x][y] is the space's relative(x, y), and found[x] undoes it.
	seen, found []*siteTable
	// turned[g][x] is x under a symmetry.
	turned []*siteTable
	// ranks[x] counts the earlier sites of the same parity, so that rows need no room for the other.
	ranks []site
	// frames[x] turns x into the least site of its orbit.
	frames []frame
	// shellSizes[r] counts the sites that a walk of r hops may reach.
	shellSizes [math.MaxUint8 + 1]int32
}

type frame struct {
	orbit int
	rank  *siteTable // of each site once it is turned
	back  *siteTable
}

func newSiteTables(count, width int) []*siteTable {
	all, tables := make([]site, count*width+len(siteTable{})), make([]*siteTable, count)
	for i := range tables {
		tables[i] = (*siteTable)(all[i*width:])
	}
	return tables
}

func newBall(s *space, radius int) *ball {
	sites := s.within[radius]
	outside := site(sites)
	b := &ball{
		space: s, radius: radius, sites: sites, ranks: make([]site, sites+1), frames: make([]frame, sites+1),
		seen: newSiteTables(sites, sites+1), found: newSiteTables(sites, sites+1), turned: newSiteTables(len(s.symmetries), sites+1),
	}
	var counts [2]site
	for x := range sites {
		parity := s.parity(s.orbits[s.orbitOf[x]].hops)
		b.ranks[x] = counts[parity]
		counts[parity]++
		for y := range sites + 1 {
			b.seen[x][y], b.found[x][y] = outside, outside
		}
		for y := range sites {
			if r := s.relative(x, y); r >= 0 && r < sites {
				b.seen[x][y], b.found[x][r] = site(r), site(y)
			}
		}
	}
	b.ranks[sites], b.frames[sites].orbit = outside, len(s.orbits)
	ranks, backs := newSiteTables(len(s.symmetries), sites+1), newSiteTables(len(s.symmetries), sites+1)
	for _, rank := range ranks {
		rank[sites] = outside
	}
	for x := range sites {
		for g, image := range s.images(x) {
			b.turned[g][x], ranks[g][x], backs[g][image] = site(image), b.ranks[image], site(x)
			if o := s.orbitOf[x]; image == s.orbits[o].least && b.frames[x].rank == nil {
				b.frames[x] = frame{o, ranks[g], backs[g]}
			}
		}
	}
	for radius := range b.shellSizes {
		for o := range s.orbitsWithin(b.radius) {
			if b.inShell(o, radius) {
				b.shellSizes[radius] += int32(s.orbits[o].size)
			}
		}
	}
	return b
}

// inShell reports whether a walk of so many hops may reach an orbit.
func (s *space) inShell(orbit, hops int) bool {
	return s.orbits[orbit].hops <= hops && s.parity(s.orbits[orbit].hops) == s.parity(hops)
}

// stabiliser is the group of symmetries that fix all vertices placed so far.
// The next vertex need visit only the least site of each of its orbits. The trivial group is nil.
type stabiliser struct {
	elements []*siteTable
	sizes    []uint16      // by site: of its orbit if it is the least, else 0
	next     []*stabiliser // by site: the subgroup that fixes it, once asked for
}

// stabilisers makes each group once. It serves one goroutine.
type stabilisers struct {
	*ball
	known map[string]*stabiliser
}

func (s *stabilisers) next(group *stabiliser, x site) *stabiliser {
	if group.next[x] == nil && int(group.sizes[x]) < len(group.elements) {
		group.next[x] = s.fixing(group.elements, x)
	}
	return group.next[x]
}

// fixing returns the subgroup of elements that fixes x.
func (s *stabilisers) fixing(elements []*siteTable, x site) *stabiliser {
	var (
		subgroup []*siteTable
		members  []byte
	)
	for g, i := 0, 0; i < len(elements); g++ {
		if s.turned[g] != elements[i] {
			continue
		}
		if elements[i][x] == x {
			subgroup, members = append(subgroup, elements[i]), append(members, byte(g), byte(g>>8))
		}
		i++
	}
	if len(subgroup) == 1 {
		return nil
	}
	group := s.known[string(members)]
	if group == nil {
		group = &stabiliser{subgroup, make([]uint16, s.sites), make([]*stabiliser, s.sites)}
		for y := range site(s.sites) {
			least := y
			for _, element := range subgroup {
				least = min(least, element[y])
			}
			group.sizes[least]++
		}
		s.known[string(members)] = group
	}
	return group
}
