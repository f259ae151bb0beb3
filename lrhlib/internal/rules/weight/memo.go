package weight

import (
	"encoding/binary"
	"sync"

	"lrh/lrhlib/internal/algebra/poly"
)

// memo remembers the weights by their sorted degrees.
type memo struct {
	mutex   sync.RWMutex
	weights map[string]poly.Poly
	terms   int
}

// memoTerms bounds a memo, which starts afresh when it is full.
const memoTerms = 1_500_000

var memory memo

func appendKey(key []byte, degrees []int) []byte {
	for _, d := range degrees {
		key = binary.BigEndian.AppendUint16(key, uint16(d))
	}
	return key
}

// longestPrefix returns the weight of as many leading degrees as are known, and
// their number.
func (m *memo) longestPrefix(degrees []int) (poly.Poly, int) {
	key := appendKey(make([]byte, 0, 2*MaxBlocks), degrees)
	m.mutex.RLock()
	defer m.mutex.RUnlock()
	for n := len(degrees); n > 1; n-- {
		if mu, known := m.weights[string(key[:2*n])]; known {
			return mu, n
		}
	}
	return poly.Omega(degrees[0]), 1
}

func (m *memo) store(degrees []int, mu poly.Poly) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.weights == nil || m.terms+mu.Len() > memoTerms {
		m.weights, m.terms = map[string]poly.Poly{}, 0
	}
	m.weights[string(appendKey(nil, degrees))] = mu
	m.terms += mu.Len()
}
