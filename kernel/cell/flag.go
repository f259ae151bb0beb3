package cell

import (
	"errors"
	"flag"
	"maps"
	"reflect"
	"sync"
)

// replaceFlag gives the session a command line of its own, on which an error
// ends the run instead of the process.
func (h *host) replaceFlag(args *[]string) {
	commandLine := flag.NewFlagSet((*args)[0], flag.ExitOnError)
	commandLine.SetOutput(h.Stderr())
	usage := commandLine.Usage
	commandLine.Usage = func() { usage() }
	h.forward("flag", commandLine)
	h.replaceFlagDefinitions(commandLine)
	parse := func(set *flag.FlagSet, arguments []string) error {
		if set.ErrorHandling() != flag.ExitOnError {
			return set.Parse(arguments)
		}
		set.Init(set.Name(), flag.ContinueOnError)
		defer set.Init(set.Name(), flag.ExitOnError)
		if err := set.Parse(arguments); errors.Is(err, flag.ErrHelp) {
			h.exit(0)
		} else if err != nil {
			h.exit(2)
		}
		return nil
	}
	maps.Copy(h.replacements, map[string]any{
		"flag.CommandLine":      &commandLine,
		"flag.Usage":            &usage,
		"flag.Parse":            func() { _ = parse(commandLine, (*args)[1:]) }, // an error has ended the run
		"(*flag.FlagSet).Parse": parse,
	})
}

// replaceFlagDefinitions lets a cell define a flag that an earlier cell has
// defined, in any set. Doing so twice in one cell panics, as in a program.
func (h *host) replaceFlagDefinitions(commandLine *flag.FlagSet) {
	var definedBy sync.Map // *flag.Flag → *outcome, which stands for a cell
	for method := range reflect.TypeOf(commandLine).Methods() {
		if method.Type.NumIn() < 4 { // the set, a name, a value and a usage
			continue
		}
		define := func(set *flag.FlagSet, args []reflect.Value) []reflect.Value {
			name, cell := args[0], h.state.outcome.Load()
			if name.Kind() != reflect.String {
				name = args[1]
			}
			target, old := set, set.Lookup(name.String())
			if by, _ := definedBy.Load(old); old != nil && by != cell {
				target = new(flag.FlagSet) // as a set cannot forget a flag
			}
			results := method.Func.Call(append([]reflect.Value{reflect.ValueOf(target)}, args...))
			if target != set {
				*old = *target.Lookup(name.String())
			}
			definedBy.Store(set.Lookup(name.String()), cell)
			return results
		}
		h.replacements["(*flag.FlagSet)."+method.Name] = reflect.MakeFunc(method.Type, func(args []reflect.Value) []reflect.Value {
			return define(args[0].Interface().(*flag.FlagSet), args[1:])
		}).Interface()
		bound := reflect.TypeOf(h.replacements["flag."+method.Name])
		h.replacements["flag."+method.Name] = reflect.MakeFunc(bound, func(args []reflect.Value) []reflect.Value {
			return define(commandLine, args)
		}).Interface()
	}
}
