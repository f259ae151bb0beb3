package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newWCommand, newGammaCommand) }

// expansionRoutes are the ways to compute one order of a functional, by name.
type expansionRoutes map[string]func(context.Context, int) (lrh.Expansion, error)

func newWCommand() *cobra.Command {
	routes := expansionRoutes{"rule": lrh.WContext, "flow": lrh.WByFlowContext}
	return newExpansionCommand("w", "free energy W", routes, "rule or flow")
}

func newGammaCommand() *cobra.Command {
	routes := expansionRoutes{
		"rule": lrh.GammaContext, "flow": lrh.GammaByFlowContext,
		"legendre": lrh.GammaByLegendreContext, "mixed": lrh.GammaByMixedContext,
	}
	cmd := newExpansionCommand("gamma", "effective action Γ", routes, "rule, flow, legendre or mixed")
	vector := cmd.Flags().Bool("vector", false, "for O(N) models, with longitudinal and transverse lines")
	cmd.MarkFlagsMutuallyExclusive("vector", "by")
	cmd.PreRun = func(*cobra.Command, []string) {
		if *vector {
			routes["rule"] = lrh.VectorGammaContext
		}
	}
	return cmd
}

const expansionFormatNames = "text, latex, json, tikz or document"

var expansionFormats = map[string]func(lrh.Expansion) string{
	"text": lrh.Expansion.String, "latex": lrh.Expansion.Latex, "tikz": lrh.Expansion.TikZ, "document": lrh.Expansion.Document,
}

func newExpansionCommand(name, functional string, routes expansionRoutes, routeNames string) *cobra.Command {
	var format, by string
	cmd := &cobra.Command{
		Use:     name + " ORDER",
		Short:   "Print one order of the " + functional + " as a sum over graphs",
		Example: fmt.Sprintf("  lrh %[1]s 4\n  lrh %[1]s 6 --format document > %[1]s6.tex", name),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("give one order, as in: lrh %s 4", name)
			}
			order, err := strconv.Atoi(args[0])
			switch {
			case err != nil:
				return fmt.Errorf("the order %q is not a whole number in range", args[0])
			case routes[by] == nil:
				return fmt.Errorf("unknown route %q: want %s", by, routeNames)
			case expansionFormats[format] == nil && format != "json":
				return fmt.Errorf("unknown format %q: want %s", format, expansionFormatNames)
			}
			e, err := routes[by](cmd.Context(), order)
			if err != nil {
				return err
			}
			if format == "json" {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(e)
			}
			var text string
			if err := lrh.Try(func() { text = expansionFormats[format](e) }); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.TrimSuffix(text, "\n"))
			return err
		},
	}
	cmd.Flags().StringVar(&format, "format", "text", expansionFormatNames+" (a LaTeX file with formulas and drawings)")
	cmd.Flags().StringVar(&by, "by", "rule", "the graph rule or a recursion: "+routeNames)
	// A negative order looks like a flag.
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		_, last, _ := strings.Cut(err.Error(), " in ")
		if order, notNumber := strconv.Atoi(last); notNumber == nil && order < 0 {
			return fmt.Errorf("the order cannot be negative, as %d is", order)
		}
		return err
	})
	return cmd
}
