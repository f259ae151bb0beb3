package session

import (
	"errors"
	"regexp"

	"lrh/kernel/cell"
)

// BuildCommand is the command that made this kernel, if lrh build did.
var BuildCommand = "lrh build"

// Only characters that need no quotes in a shell.
var unknownPackage = regexp.MustCompile(`package ([\w./~+-]+) is not available in cells`)

// suggestBuild adds to an error about unknown imports the command that provides them.
func suggestBuild(err error) error {
	failure, ok := errors.AsType[*cell.Error](err)
	if !ok || failure.Kind != cell.Compile {
		return err
	}
	command, last := BuildCommand, -1
	for i, place := range failure.Places {
		if match := unknownPackage.FindStringSubmatch(place.Note); match != nil && !hasNoCode[match[1]] {
			command, last = command+" --with "+match[1], i
		}
	}
	if last >= 0 {
		hint := "; this command makes a kernel that has it:\n" + command
		failure.Places[last].Note += hint
		failure.Message += hint
	}
	return err
}

// hasNoCode holds the import paths that the compiler itself serves.
var hasNoCode = map[string]bool{"C": true, "unsafe": true, "embed": true}
