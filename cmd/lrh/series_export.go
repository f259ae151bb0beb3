package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

const seriesFormats = "text, latex, json, sympy, mathematica, form, csv or latex-table"

// seriesWriter checks the format before any work is done.
func seriesWriter(format string) (func(*cobra.Command, lrh.Series) error, error) {
	if write, err := formulaWriter(format); err == nil {
		return func(cmd *cobra.Command, s lrh.Series) error { return write(cmd, s) }, nil
	}
	export, known := map[string]func(lrh.Series) string{
		"sympy": lrh.Series.SymPy, "mathematica": lrh.Series.Mathematica, "csv": lrh.Series.CSV, "latex-table": lrh.Series.LatexTable,
		"form": func(s lrh.Series) string { return s.FORM("F") },
	}[format]
	if !known {
		return nil, fmt.Errorf("unknown format %q: want %s", format, seriesFormats)
	}
	return func(cmd *cobra.Command, s lrh.Series) error {
		var text string
		if err := lrh.Try(func() { text = export(s) }); err != nil {
			return err
		}
		_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.TrimSuffix(text, "\n"))
		return err
	}, nil
}
