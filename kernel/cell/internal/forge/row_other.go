//go:build !arm64

package forge

// With eight before them, these fill amd64's nine registers for words.
type (
	thirdWords  = uintptr
	fourthWords = struct{}
)
