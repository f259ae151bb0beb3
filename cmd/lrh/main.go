// Command lrh is the Jupyter kernel, script runner and command line of the lrh
// library for linked cluster expansions.
package main

import (
	"github.com/spf13/cobra"

	"lrh/kernel"
)

// version can be set when linking, with -X main.version=….
var version = "0.1.0"

// commands holds a constructor for each subcommand; each file adds its own.
var commands []func() *cobra.Command

func newRootCommand() *cobra.Command {
	root := kernel.NewCommand(kernel.Config{Name: "lrh", Version: version})
	root.Short = "Linked cluster expansions: a Jupyter kernel, scripting tool and calculator"
	root.Long = root.Short + ".\nWith no arguments, lrh reads Go cells from the terminal."
	root.AddGroup(&cobra.Group{ID: "compute", Title: "Computing:"}, &cobra.Group{ID: "cells", Title: "Jupyter and scripts:"})
	for _, command := range root.Commands() {
		if command.Name() != "version" {
			command.GroupID = "cells"
		}
	}
	for _, newCommand := range commands {
		command := newCommand()
		if command.GroupID = "compute"; command.Name() == "notebooks" || command.Name() == "build" {
			command.GroupID = "cells"
		}
		root.AddCommand(command)
	}
	return root
}

func main() {
	kernel.Main(newRootCommand())
}
