package kernelspec

import (
	"errors"

	"github.com/spf13/cobra"
)

// A Location is a command's choice of a Jupyter data directory.
type Location struct {
	user, environment bool
	prefix            string
}

// AddFlags gives cmd the flags that make the choice.
func (l *Location) AddFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&l.user, "user", false, "for the current user, in every environment (the default)")
	cmd.Flags().BoolVar(&l.environment, "sys-prefix", false, "in the current Python environment")
	cmd.Flags().StringVar(&l.prefix, "prefix", "", "in `DIR`/share/jupyter")
	cmd.MarkFlagsMutuallyExclusive("user", "sys-prefix", "prefix")
}

// DataDir returns the directory that was chosen.
func (l *Location) DataDir(cmd *cobra.Command) (string, error) {
	switch {
	case l.prefix != "":
		return prefixDir(l.prefix), nil
	case cmd.Flags().Changed("prefix"):
		return "", errors.New("--prefix is empty")
	case l.environment:
		return environmentDir()
	}
	return userDir()
}
