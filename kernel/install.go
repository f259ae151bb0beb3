package kernel

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lrh/internal/kernelspec"
)

func (c Config) installCommand() *cobra.Command {
	return specCommand("install", "Register the kernel with Jupyter", func(dataDir string) (string, error) {
		executable, err := os.Executable()
		if err != nil {
			return "", err
		}
		if madeByGoRun(executable) {
			return "", errors.New("go run deletes the program that Jupyter would start; use go install or go build first")
		}
		dir, err := kernelspec.Install(dataDir, c.Name, c.DisplayName, executable)
		return fmt.Sprintf("Installed the kernel %s in %s", c.Name, dir), err
	})
}

func (c Config) uninstallCommand() *cobra.Command {
	return specCommand("uninstall", "Remove the kernel from Jupyter", func(dataDir string) (string, error) {
		dir, err := kernelspec.Uninstall(dataDir, c.Name)
		if dir == "" {
			return fmt.Sprintf("There is no kernel %s in %s; --user, --sys-prefix and --prefix say where to look", c.Name, dataDir), err
		}
		return "Removed " + dir, err
	})
}

// specCommand returns a command that acts on a Jupyter data directory and says what it did.
func specCommand(name, short string, act func(dataDir string) (outcome string, err error)) *cobra.Command {
	var where kernelspec.Location
	cmd := &cobra.Command{
		Use:   name + " [--user | --sys-prefix | --prefix DIR]",
		Short: short,
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dataDir, err := where.DataDir(cmd)
			if err != nil {
				return err
			}
			outcome, err := act(dataDir)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), outcome)
			}
			return err
		},
		DisableFlagsInUseLine: true,
	}
	where.AddFlags(cmd)
	return cmd
}

// madeByGoRun knows go run's temporary folder, go-build123/b001/exe, and its cache, go-build/ab/hash-d.
func madeByGoRun(executable string) bool {
	dir := filepath.Dir(executable)
	above := filepath.Base(filepath.Dir(filepath.Dir(dir)))
	return strings.HasPrefix(above, "go-build") && (filepath.Base(dir) == "exe" || strings.HasSuffix(dir, "-d"))
}
