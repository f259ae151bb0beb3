package forge

import "unsafe"

// A value that does not fit into the registers that are left, as an lrh.Graph
// does not, goes on the stack as a whole, and later ones may get registers again.
// Results on the stack follow the arguments there. So such a call passes an array
// of just the arguments' size, and takes a long one back.

const stackWords = 40 // in each direction

type long = [stackWords]uintptr

// four is the largest struct that the compiler keeps in registers throughout.
type four[T any] struct{ A, B, C, D T }

// image is the registers and the stack, in one direction. It has every register
// for words, as the caller must know when they run out.
type image[Stack any] struct {
	words  [2]four[uintptr]
	third  thirdWords
	fourth fourthWords
	floats [2]four[float64]
	stack  Stack
}

// stackCall has the moves between a frame and the images. An image holds
// pointers as integers, so only the moves out of one may treat them as pointers.
type stackCall struct {
	arguments         []span
	pointers, numbers Moves
	call              func(c *stackCall, function, frame unsafe.Pointer)
}

// span is bytes that are copied in one piece.
type span struct{ to, from, size uintptr }

var moveSizes = map[moveKind]uintptr{moveWord: word, movePointer: word, moveHalf: word / 2, moveByte: 1}

// imageMoves returns the moves of variables to an image, and the words that they take on the stack.
func imageMoves(variables []Variable) (moves Moves, onStack uintptr, ok bool) {
	var layout image[uintptr]
	const allWords = int(unsafe.Offsetof(layout.floats) / word)
	var words, floats int
	for _, v := range variables {
		// With no bound on the floating-point registers, as we use fewer than there are.
		parts, fit := partsOf([]Variable{v}, allWords-words, stackWords*int(word))
		if size := v.Type.Size(); !fit || size == 0 {
			if size > stackWords*word {
				return nil, 0, false
			}
			isPointer := make([]bool, size/word+1)
			for _, offset := range PointerOffsets(v.Type) {
				isPointer[offset/word] = true
			}
			onStack = alignUp(onStack, uintptr(v.Type.Align()))
			moves = moves.addBytes(size, isPointer, unsafe.Offsetof(layout.stack)+onStack, v.Offset)
			onStack += size
			continue
		}
		for _, p := range parts {
			row, next := unsafe.Offsetof(layout.words), &words
			if p.class == floatClass {
				row, next = unsafe.Offsetof(layout.floats), &floats
			}
			moves = moves.addPart(p, row+uintptr(*next)*word, p.offset)
			*next++
		}
	}
	onStack = alignUp(onStack, word) / word
	return moves, onStack, hasRegisters && floats <= floatRegisters && onStack <= stackWords
}

func newStackCall(in, out []Variable) *stackCall {
	arguments, onStack, argumentsFit := imageMoves(in)
	results, resultsOnStack, resultsFit := imageMoves(out)
	if !argumentsFit || !resultsFit || stackCalls[onStack] == nil {
		return nil
	}
	c := &stackCall{call: stackCalls[onStack]}
	if resultsOnStack == 0 && onStack <= stackWords/2 { // then a longer array does no harm
		c.call = callWithStack[[stackWords / 2]uintptr, struct{}]
	}
	for _, m := range arguments {
		if last := len(c.arguments) - 1; last >= 0 && c.arguments[last].to+c.arguments[last].size == m.to &&
			c.arguments[last].from+c.arguments[last].size == m.from {
			c.arguments[last].size += moveSizes[m.kind]
		} else {
			c.arguments = append(c.arguments, span{m.to, m.from, moveSizes[m.kind]})
		}
	}
	for _, m := range results {
		if m.to, m.from = m.from, m.to; m.kind == movePointer {
			c.pointers = append(c.pointers, m)
		} else {
			c.numbers = append(c.numbers, m)
		}
	}
	return c
}

// stackCalls has none for an array of one word, which would travel in a register.
var stackCalls = [stackWords + 1]func(*stackCall, unsafe.Pointer, unsafe.Pointer){
	callWithStack[[0]uintptr, long], nil, callWithStack[[2]uintptr, long],
	callWithStack[[3]uintptr, long], callWithStack[[4]uintptr, long], callWithStack[[5]uintptr, long],
	callWithStack[[6]uintptr, long], callWithStack[[7]uintptr, long], callWithStack[[8]uintptr, long],
	callWithStack[[9]uintptr, long], callWithStack[[10]uintptr, long], callWithStack[[11]uintptr, long],
	callWithStack[[12]uintptr, long], callWithStack[[13]uintptr, long], callWithStack[[14]uintptr, long],
	callWithStack[[15]uintptr, long], callWithStack[[16]uintptr, long], callWithStack[[17]uintptr, long],
	callWithStack[[18]uintptr, long], callWithStack[[19]uintptr, long], callWithStack[[20]uintptr, long],
	callWithStack[[21]uintptr, long], callWithStack[[22]uintptr, long], callWithStack[[23]uintptr, long],
	callWithStack[[24]uintptr, long], callWithStack[[25]uintptr, long], callWithStack[[26]uintptr, long],
	callWithStack[[27]uintptr, long], callWithStack[[28]uintptr, long], callWithStack[[29]uintptr, long],
	callWithStack[[30]uintptr, long], callWithStack[[31]uintptr, long], callWithStack[[32]uintptr, long],
	callWithStack[[33]uintptr, long], callWithStack[[34]uintptr, long], callWithStack[[35]uintptr, long],
	callWithStack[[36]uintptr, long], callWithStack[[37]uintptr, long], callWithStack[[38]uintptr, long],
	callWithStack[[39]uintptr, long], callWithStack[[40]uintptr, long],
}

// callWithStack keeps pointers safe as [Caller.Call] does.
//
//go:norace
//go:nocheckptr
func callWithStack[Arguments, Results any](c *stackCall, function, frame unsafe.Pointer) {
	var in image[Arguments]
	var out image[Results]
	for _, s := range c.arguments {
		copy(unsafe.Slice((*byte)(unsafe.Add(Hide(unsafe.Pointer(&in)), s.to)), s.size), unsafe.Slice((*byte)(unsafe.Add(frame, s.from)), s.size))
	}
	type (
		words  = four[uintptr]
		floats = four[float64]
	)
	call := *(*func(_, _ words, _ thirdWords, _ fourthWords, _, _ floats, _ Arguments) (
		_, _ words, _ thirdWords, _ fourthWords, _, _ floats, _ Results))(unsafe.Pointer(&function))
	out.words[0], out.words[1], out.third, out.fourth, out.floats[0], out.floats[1], out.stack =
		call(in.words[0], in.words[1], in.third, in.fourth, in.floats[0], in.floats[1], in.stack)
	for i := range c.pointers {
		m := &c.pointers[i]
		*(*unsafe.Pointer)(unsafe.Add(frame, m.to)) = *(*unsafe.Pointer)(unsafe.Add(unsafe.Pointer(&out), m.from))
	}
	c.numbers.Do(frame, Hide(unsafe.Pointer(&out)))
}
