// Package iter has the types of the functions that "for … range" can loop over.
package iter

// Seq calls yield with each value of a sequence, until it returns false.
type Seq[V any] func(yield func(V) bool)

// Seq2 calls yield with each pair of a sequence, until it returns false.
type Seq2[K, V any] func(yield func(K, V) bool)

// Pull returns a function that gives the values of seq one at a time, and a
// function that ends the sequence early.
func Pull[V any](seq Seq[V]) (next func() (V, bool), stop func()) {
	var value V
	resume, stop := coroutine(func(pause func() bool) {
		seq(func(v V) bool {
			value = v
			return pause()
		})
	})
	return func() (v V, ok bool) {
		if ok = resume(); ok {
			v = value
		}
		return v, ok
	}, stop
}

// Pull2 is Pull for pairs.
func Pull2[K, V any](seq Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	var key K
	var value V
	resume, stop := coroutine(func(pause func() bool) {
		seq(func(k K, v V) bool {
			key, value = k, v
			return pause()
		})
	})
	return func() (k K, v V, ok bool) {
		if ok = resume(); ok {
			k, v = key, value
		}
		return k, v, ok
	}, stop
}

// coroutine is Pull without values. The machine has it.
func coroutine(body func(pause func() bool)) (resume func() bool, stop func())
