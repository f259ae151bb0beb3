// Package slices has functions on slices of any type.
package slices

import (
	"cmp"
	"iter"
	"sort"
)

// All yields the indices and elements of s.
func All[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(visit func(int, E) bool) {
		for i := 0; i < len(s) && visit(i, s[i]); i++ {
		}
	}
}

// Backward yields the indices and elements of s from the last to the first.
func Backward[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(visit func(int, E) bool) {
		for n := len(s); n > 0 && visit(n-1, s[n-1]); n-- {
		}
	}
}

// Values yields the elements of s.
func Values[Slice ~[]E, E any](s Slice) iter.Seq[E] {
	return func(visit func(E) bool) {
		for i := 0; i < len(s) && visit(s[i]); i++ {
		}
	}
}

// Chunk yields consecutive pieces of s with n elements; the last may have fewer.
func Chunk[Slice ~[]E, E any](s Slice, n int) iter.Seq[Slice] {
	if n <= 0 {
		panic("cannot be less than 1")
	}
	return func(visit func(Slice) bool) {
		for rest := s; len(rest) > 0; {
			size := min(n, len(rest))
			if !visit(rest[:size:size]) {
				break
			}
			rest = rest[size:]
		}
	}
}

// AppendSeq appends the values of seq to s.
func AppendSeq[Slice ~[]E, E any](s Slice, seq iter.Seq[E]) Slice {
	seq(func(element E) bool {
		s = append(s, element)
		return true
	})
	return s
}

// Collect makes a slice of the values of seq.
func Collect[E any](seq iter.Seq[E]) []E {
	var none []E
	return AppendSeq(none, seq)
}

// Sorted makes an ascending slice of the values of seq.
func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	values := Collect(seq)
	Sort(values)
	return values
}

// SortedFunc makes a slice of the values of seq, sorted by cmp.
func SortedFunc[E any](seq iter.Seq[E], cmp func(E, E) int) []E {
	values := Collect(seq)
	SortFunc(values, cmp)
	return values
}

// SortedStableFunc is SortedFunc, but keeps equal values in their order.
func SortedStableFunc[E any](seq iter.Seq[E], cmp func(E, E) int) []E {
	values := Collect(seq)
	SortStableFunc(values, cmp)
	return values
}

// Sort sorts x in ascending order, NaN first.
func Sort[S ~[]E, E cmp.Ordered](x S) {
	SortFunc(x, cmp.Compare[E])
}

// SortFunc sorts x so that cmp(a, b) < 0 puts a before b. Equal elements may change places.
func SortFunc[S ~[]E, E any](x S, cmp func(a, b E) int) {
	sort.Slice(x, func(i, j int) bool { return cmp(x[i], x[j]) < 0 })
}

// SortStableFunc is SortFunc, but keeps equal elements in their order.
func SortStableFunc[S ~[]E, E any](x S, cmp func(a, b E) int) {
	sort.SliceStable(x, func(i, j int) bool { return cmp(x[i], x[j]) < 0 })
}

// IsSorted reports whether x is in ascending order.
func IsSorted[S ~[]E, E cmp.Ordered](x S) bool { return IsSortedFunc(x, cmp.Compare[E]) }

// IsSortedFunc reports whether x is in the order of cmp.
func IsSortedFunc[S ~[]E, E any](x S, cmp func(a, b E) int) bool {
	n := len(x)
	for n > 1 && cmp(x[n-1], x[n-2]) >= 0 {
		n--
	}
	return n <= 1
}

// BinarySearch returns where target is, or would be, in the sorted x, and whether it is there.
func BinarySearch[S ~[]E, E cmp.Ordered](x S, target E) (int, bool) {
	return BinarySearchFunc(x, target, cmp.Compare[E])
}

// BinarySearchFunc is BinarySearch for x in the order of cmp.
func BinarySearchFunc[S ~[]E, E, T any](x S, target T, cmp func(E, T) int) (int, bool) {
	return sort.Find(len(x), func(i int) int { return -cmp(x[i], target) })
}

// Min returns the least element of x, which must not be empty.
func Min[S ~[]E, E cmp.Ordered](x S) E {
	least := first(x, "Min")
	for _, element := range x {
		least = min(least, element)
	}
	return least
}

// Max returns the greatest element of x, which must not be empty.
func Max[S ~[]E, E cmp.Ordered](x S) E {
	greatest := first(x, "Max")
	for _, element := range x {
		greatest = max(greatest, element)
	}
	return greatest
}

// MinFunc returns the first least element of x, which must not be empty.
func MinFunc[S ~[]E, E any](x S, cmp func(a, b E) int) E {
	return best(first(x, "MinFunc"), x[1:], func(a, b E) bool { return cmp(a, b) < 0 })
}

// MaxFunc returns the first greatest element of x, which must not be empty.
func MaxFunc[S ~[]E, E any](x S, cmp func(a, b E) int) E {
	return best(first(x, "MaxFunc"), x[1:], func(a, b E) bool { return cmp(a, b) > 0 })
}

func first[E any](x []E, caller string) E {
	if len(x) == 0 {
		panic("slices." + caller + ": empty list")
	}
	return x[0]
}

func best[E any](leader E, rivals []E, beats func(a, b E) bool) E {
	for _, rival := range rivals {
		if beats(rival, leader) {
			leader = rival
		}
	}
	return leader
}

// Index returns the first index of v in s, or -1.
func Index[S ~[]E, E comparable](s S, v E) int {
	at := 0
	for at < len(s) && s[at] != v {
		at++
	}
	return found(at, len(s))
}

// IndexFunc returns the first index at which f is true, or -1.
func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {
	at := 0
	for at < len(s) && !f(s[at]) {
		at++
	}
	return found(at, len(s))
}

func found(at, length int) int {
	if at == length {
		return -1
	}
	return at
}

// Contains reports whether v is in s.
func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) != -1 }

// ContainsFunc reports whether f is true of an element of s.
func ContainsFunc[S ~[]E, E any](s S, f func(E) bool) bool { return IndexFunc(s, f) != -1 }

// Equal reports whether two slices have the same elements in the same order.
func Equal[S ~[]E, E comparable](s1, s2 S) bool {
	same := len(s1) == len(s2)
	for i := 0; same && i < len(s1); i++ {
		same = s1[i] == s2[i]
	}
	return same
}

// EqualFunc is Equal with eq in place of ==.
func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, eq func(E1, E2) bool) bool {
	same := len(s1) == len(s2)
	for i := 0; same && i < len(s1); i++ {
		same = eq(s1[i], s2[i])
	}
	return same
}

// Compare orders two slices as a dictionary does, and returns -1, 0 or 1.
func Compare[S ~[]E, E cmp.Ordered](s1, s2 S) int { return CompareFunc(s1, s2, cmp.Compare[E]) }

// CompareFunc is Compare with cmp for the elements.
func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, cmp func(E1, E2) int) int {
	for i := range min(len(s1), len(s2)) {
		if order := cmp(s1[i], s2[i]); order != 0 {
			return order
		}
	}
	return min(max(len(s1)-len(s2), -1), 1)
}

// Clone returns a shallow copy of s, which is nil if s is.
func Clone[S ~[]E, E any](s S) (clone S) {
	if s != nil {
		clone = append(S{}, s...)
	}
	return clone
}

// Clip drops the unused capacity of s.
func Clip[S ~[]E, E any](s S) S {
	n := len(s)
	return s[0:n:n]
}

// Grow makes room in s for n more elements.
func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	length, lacking := len(s), len(s)+n-cap(s)
	if lacking <= 0 {
		return s
	}
	whole := s[:cap(s)]
	return append(whole, make(S, lacking)...)[:length]
}

// Concat joins slices into a new one.
func Concat[S ~[]E, E any](slices ...S) (joined S) {
	total := 0
	for i := range slices {
		total += len(slices[i])
	}
	joined = Grow(joined, total)
	for i := range slices {
		joined = append(joined, slices[i]...)
	}
	return joined
}

// Repeat returns a new slice with count copies of x.
func Repeat[S ~[]E, E any](x S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	total := len(x) * count
	if count > 0 && total/count != len(x) {
		panic("the result of (len(x) * count) overflows")
	}
	repeated := make(S, total)
	for filled := copy(repeated, x); filled < total; filled *= 2 {
		copy(repeated[filled:], repeated[:filled])
	}
	return repeated
}

// Reverse reverses s in place.
func Reverse[S ~[]E, E any](s S) {
	last := len(s) - 1
	for i := range len(s) / 2 {
		s[i], s[last-i] = s[last-i], s[i]
	}
}

// Insert puts v into s before index i, and returns the result.
func Insert[S ~[]E, E any](s S, i int, v ...E) S {
	_ = s[i:]
	return Replace(s, i, i, v...)
}

// Delete removes s[i:j], zeroes the elements that fall free, and returns the result.
func Delete[S ~[]E, E any](s S, i, j int) S {
	_ = s[i:j:len(s)]
	return Replace(s, i, j)
}

// Replace puts v in the place of s[i:j], and returns the result.
func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	_ = s[i:j]
	tail := s[j:]
	length := i + len(v) + len(tail)
	var result S
	if length <= cap(s) {
		result, v = s[:length], Clone(v) // v may be part of s
	} else {
		result = append(s[:i], make(S, length-i)...)
	}
	copy(result[i+len(v):], tail)
	copy(result[i:], v)
	if length < len(s) {
		clear(s[length:])
	}
	return result
}

// DeleteFunc removes the elements for which del is true, and returns the result.
func DeleteFunc[S ~[]E, E any](s S, del func(E) bool) S {
	return keep(s, func(i int) bool { return !del(s[i]) })
}

// Compact shortens each run of equal elements to one, and returns the result.
func Compact[S ~[]E, E comparable](s S) S {
	kept := min(len(s), 1)
	for i := 1; i < len(s); i++ {
		if s[i] != s[i-1] {
			s[kept] = s[i]
			kept++
		}
	}
	clear(s[kept:])
	return s[:kept]
}

// CompactFunc is Compact with eq in place of ==. It keeps the first of each run.
func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	return keep(s, func(i int) bool { return i == 0 || !eq(s[i], s[i-1]) })
}

// keep moves the wanted elements to the front of s, and zeroes the rest.
func keep[S ~[]E, E any](s S, wanted func(index int) bool) S {
	kept := 0
	for i := range s {
		if wanted(i) {
			s[kept] = s[i]
			kept++
		}
	}
	clear(s[kept:])
	return s[:kept]
}
