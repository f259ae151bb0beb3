package forge

// With eight before them, these fill the 16 registers for words.
type (
	thirdWords  = four[uintptr]
	fourthWords = four[uintptr]
)
