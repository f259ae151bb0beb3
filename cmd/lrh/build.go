package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	source "lrh"
	"lrh/internal/custom"
	"lrh/internal/kernelspec"
)

func init() { commands = append(commands, newBuildCommand) }

func newBuildCommand() *cobra.Command {
	var (
		with  []string
		name  string
		where kernelspec.Location
	)
	cmd := &cobra.Command{
		Use:   "build --with MODULE[@VERSION]...",
		Short: "Make and register a kernel that has more Go packages",
		Long: `Compile a kernel whose cells have more packages, and register it with Jupyter.
This needs the Go toolchain, which fetches the modules.

A module stands for all its public packages. One package of a module, or of the
standard library, can be named instead. A path that begins with . or / is a
module's folder. Build again to take in a change of it, or a new lrh.`,
		Example: "  lrh build --with github.com/google/uuid@v1.6.0 --with ./mymodels",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(with) == 0 {
				return errors.New("build needs --with MODULE; see lrh build --help")
			}
			wanted, err := custom.ParseRequests(append(with, args...))
			if err != nil {
				return err
			}
			dataDir, err := where.DataDir(cmd)
			if err != nil {
				return err
			}
			k := custom.Kernel{Name: cmp.Or(name, custom.DefaultName(wanted)), Version: version, With: wanted}
			if k.Name == "lrh" {
				return errors.New("the name lrh is that of the plain kernel; choose another")
			}
			// The program lies in its kernelspec's folder, and is removed with it.
			dir, err := kernelspec.Claim(dataDir, k.Name)
			if err != nil {
				return err
			}
			program, packages, err := k.Build(cmd.Context(), source.Files, dir, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			displayName := "Go (" + k.Name + ")"
			if _, err := kernelspec.Install(dataDir, k.Name, displayName, program); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Installed the kernel %s in %s\nIt has %s.\nChoose %q in Jupyter, or run scripts with %s run FILE\n",
				k.Name, filepath.Dir(program), strings.Join(packages, ", "), displayName, program)
			return err
		},
	}
	cmd.Flags().StringArrayVar(&with, "with", nil, "a `MODULE`, package or folder to compile in")
	cmd.Flags().StringVar(&name, "name", "", "the kernel's `NAME` (default lrh- and the first module's)")
	where.AddFlags(cmd)
	return cmd
}
