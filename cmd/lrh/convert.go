package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newConvertCommand) }

const graphFormats = "text, edges, counted-edges, neighbours, matrix, multig, multig-t,\ngraph6, sparse6, nickel, dot or json"

var singleGraphFormats = []string{"edges", "counted-edges", "neighbours", "neighbors", "matrix"}

func newConvertCommand() *cobra.Command {
	var from, to string
	var canonical bool
	cmd := &cobra.Command{
		Use:   "convert [FILE] --to FORMAT",
		Short: "Convert graphs from one file format to another",
		Long: `Convert the graphs in FILE, or on standard input, to another format:
` + graphFormats + ".",
		Example: "  lrh convert glasses.csv --to dot\n  lrh graphs --class 1li --edges 5 | lrh convert --to nickel",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := lrh.ParseGraph("0-1").EncodeContext(cmd.Context(), to); err != nil {
				return err
			}
			count := 0
			return eachGraph(cmd, args, from, func(out io.Writer, g lrh.Graph) (err error) {
				if count++; count > 1 && slices.Contains(singleGraphFormats, strings.ToLower(to)) {
					return fmt.Errorf("there is a second graph, and a file in the format %s holds one", to)
				}
				if canonical {
					if g, err = g.CanonicalContext(cmd.Context()); err != nil {
						return err
					}
				}
				text, err := g.EncodeContext(cmd.Context(), to)
				if err == nil {
					_, err = fmt.Fprintln(out, text)
				}
				return err
			})
		},
	}
	addFromFlag(cmd, &from)
	cmd.Flags().StringVar(&to, "to", "text", "the `FORMAT` of the output")
	cmd.Flags().BoolVar(&canonical, "canonical", false, "renumber so that isomorphic graphs are written alike")
	return cmd
}

func addFromFlag(cmd *cobra.Command, from *string) {
	cmd.Flags().StringVar(from, "from", "", "the `FORMAT` of the input, where its content leaves a doubt")
}

// eachGraph calls write with each graph in the file that args names, or else on standard input.
func eachGraph(cmd *cobra.Command, args []string, format string, write func(io.Writer, lrh.Graph) error) error {
	in, name := cmd.InOrStdin(), "standard input"
	if len(args) > 0 && args[0] != "-" {
		file, err := os.Open(args[0])
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		in, name = file, args[0]
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	err := lrh.ScanGraphs(cmd.Context(), in, format, func(g lrh.Graph) error { return write(out, g) })
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return cmp.Or(err, out.Flush())
}
