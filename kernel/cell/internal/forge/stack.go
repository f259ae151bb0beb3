package forge

import "unsafe"

// A value that does not fit into the registers that are left, as an lrh.Graph
// does not, goes on the stack as a whole, and later ones may get registers again.
// Results on the stack follow the arguments there. So such a call passes an array
// of just the arguments' size, and takes a long one back.

const stackWords = 40 // in each direction

type floatRow struct{ F0, F1, F2, F3, F4, F5, F6, F7 float64 }

// image is the registers and the stack, in one direction.
type image[Stack any] struct {
	words  wordRow
	floats floatRow
	stack  Stack
}

// stackCall has the moves between a frame and the images. An image holds
// pointers as integers, so only the moves out of one may treat them as pointers.
type stackCall struct {
	arguments, pointers, numbers Moves
	call                         func(c *stackCall, function, frame unsafe.Pointer)
}

// imageMoves returns the moves of variables to an image, and the words that they take on the stack.
func imageMoves(variables []Variable) (moves Moves, onStack uintptr, ok bool) {
	var layout image[uintptr]
	const allWords = int(unsafe.Sizeof(layout.words) / word)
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
	results, _, resultsFit := imageMoves(out)
	if !argumentsFit || !resultsFit || stackCalls[onStack] == nil {
		return nil
	}
	c := &stackCall{call: stackCalls[onStack]}
	for _, m := range arguments {
		if m.kind == movePointer {
			m.kind = moveWord
		}
		c.arguments = append(c.arguments, m)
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
	callWithStack[[0]uintptr], nil, callWithStack[[2]uintptr], callWithStack[[3]uintptr],
	callWithStack[[4]uintptr], callWithStack[[5]uintptr], callWithStack[[6]uintptr], callWithStack[[7]uintptr],
	callWithStack[[8]uintptr], callWithStack[[9]uintptr], callWithStack[[10]uintptr], callWithStack[[11]uintptr],
	callWithStack[[12]uintptr], callWithStack[[13]uintptr], callWithStack[[14]uintptr], callWithStack[[15]uintptr],
	callWithStack[[16]uintptr], callWithStack[[17]uintptr], callWithStack[[18]uintptr], callWithStack[[19]uintptr],
	callWithStack[[20]uintptr], callWithStack[[21]uintptr], callWithStack[[22]uintptr], callWithStack[[23]uintptr],
	callWithStack[[24]uintptr], callWithStack[[25]uintptr], callWithStack[[26]uintptr], callWithStack[[27]uintptr],
	callWithStack[[28]uintptr], callWithStack[[29]uintptr], callWithStack[[30]uintptr], callWithStack[[31]uintptr],
	callWithStack[[32]uintptr], callWithStack[[33]uintptr], callWithStack[[34]uintptr], callWithStack[[35]uintptr],
	callWithStack[[36]uintptr], callWithStack[[37]uintptr], callWithStack[[38]uintptr], callWithStack[[39]uintptr],
	callWithStack[[40]uintptr],
}

// callWithStack keeps pointers safe as [Caller.Call] does.
//
//go:norace
//go:nocheckptr
func callWithStack[Stack any](c *stackCall, function, frame unsafe.Pointer) {
	var in image[Stack]
	var out image[[stackWords]uintptr]
	c.arguments.Do(Hide(unsafe.Pointer(&in)), frame)
	call := *(*func(wordRow, floatRow, Stack) (wordRow, floatRow, [stackWords]uintptr))(unsafe.Pointer(&function))
	out.words, out.floats, out.stack = call(in.words, in.floats, in.stack)
	for i := range c.pointers {
		m := &c.pointers[i]
		*(*unsafe.Pointer)(unsafe.Add(frame, m.to)) = *(*unsafe.Pointer)(unsafe.Add(unsafe.Pointer(&out), m.from))
	}
	c.numbers.Do(frame, Hide(unsafe.Pointer(&out)))
}
