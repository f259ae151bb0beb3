// Package kernel makes a program a Jupyter kernel, script runner and REPL for
// Go cells. The lrh command is one such program, and another module can build
// its own, with more compiled packages for the cells:
//
//	//go:generate go run lrh/symbols/generate -package main -o bindings.go example.org/mymodels
//
//	func main() {
//		kernel.Main(kernel.NewCommand(kernel.Config{Name: "mykernel", Packages: Packages}))
//	}
//
// With an lrh checkout at ../lrh, that module is built and registered by
//
//	go work init . ../lrh
//	go generate && go build && ./mykernel install
//
// Generate again when a package's exported names change. Where no program of
// one's own is needed, lrh build does all this in one command.
package kernel

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"lrh/kernel/cell"
	"lrh/kernel/internal/jupyter"
	"lrh/symbols"
)

// Config describes a kernel.
type Config struct {
	// Name names the program and its kernelspec: lower-case letters, digits,
	// '.', '_' and '-'. The default is "lrh".
	Name string
	// DisplayName is what Jupyter's menus show. The default is "Go (Name)".
	DisplayName string
	// Version is the program's version.
	Version string
	// Packages are compiled packages that cells can use, with or without an
	// import, besides lrh, display and the standard library.
	Packages []symbols.Package
}

// NewCommand returns a command line with the subcommands kernel, install,
// uninstall, run, eval and version, which is a REPL when given no arguments.
// The caller may add subcommands before passing it to [Main].
func NewCommand(config Config) *cobra.Command {
	config.Name = cmp.Or(config.Name, "lrh")
	config.DisplayName = cmp.Or(config.DisplayName, "Go ("+config.Name+")")
	config.Version = cmp.Or(config.Version, "unversioned")
	root := &cobra.Command{
		Use:           config.Name,
		Short:         "A Jupyter kernel, script runner and REPL for Go",
		Version:       config.Version,
		SilenceUsage:  true,
		SilenceErrors: true,
		Annotations:   map[string]string{handlesInterrupts: "yes"},
		RunE:          func(cmd *cobra.Command, _ []string) error { return config.interact(cmd) },
	}
	root.SetVersionTemplate("{{.Name}} {{.Version}}\n")
	root.AddCommand(config.kernelCommand(), config.installCommand(), config.uninstallCommand(),
		config.runCommand(), config.evalCommand(), config.versionCommand())
	return root
}

func (c Config) kernelCommand() *cobra.Command {
	return &cobra.Command{
		Use:         "kernel CONNECTION_FILE",
		Short:       "Run as a Jupyter kernel (Jupyter does this)",
		Args:        needs("a connection file"),
		Annotations: map[string]string{handlesInterrupts: "yes"},
		// Some front ends add options of their own for IPython.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(cmd *cobra.Command, args []string) error {
			options := cell.Options{Args: []string{c.Name}, Packages: c.Packages}
			return jupyter.Serve(cmd.Context(), args[0], jupyter.Config{Name: c.Name, Version: c.Version, Cells: options})
		},
	}
}

func (c Config) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), c.Name, c.Version)
			return err
		},
	}
}

// needs returns a check for at least one argument, which says what is missing.
func needs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s needs %s; see %s --help", cmd.Name(), what, cmd.CommandPath())
		}
		return nil
	}
}
