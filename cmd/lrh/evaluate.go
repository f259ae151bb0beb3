package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lrh/internal/textfile"
	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newEvaluateCommand) }

// evaluation holds the flags of lrh evaluate.
type evaluation struct {
	hopping, model, phi, field string
	kappa, format              string
	quantities                 []string
	order, digits              int
}

func newEvaluateCommand() *cobra.Command {
	var e evaluation
	cmd := &cobra.Command{
		Use:   "evaluate [SYSTEM.json] --order L",
		Short: "Print W_l and Γ_l, or the gradient and Hessian of Γ, for a finite system",
		Long: `Print W_1…W_L and Γ_2…Γ_L of a finite system, exactly if its data are rational.

The system comes from a JSON file ("-" is standard input), such as
  {"hopping": [[0, "-2/3"], ["-2/3", 0]], "model": "ising", "phi": [0.5, 0]}
or from --hopping and --model. Without a mean or a field it is at H = 0.`,
		Example: `  lrh evaluate system.json --order 6 --format json
  lrh evaluate --hopping ell.csv --model phi4:1.1 --phi phi.txt --order 6 --digits 12
  lrh evaluate system.json --order 4 --quantity gradient,hessian --kappa 0.1`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args) },
	}
	flags := cmd.Flags()
	flags.IntVar(&e.order, "order", 0, "the highest order in κ")
	flags.StringVar(&e.format, "format", "text", "text or json")
	flags.StringSliceVar(&e.quantities, "quantity", []string{"w", "gamma"}, "any of w, gamma, gradient and hessian")
	flags.StringVar(&e.kappa, "kappa", "1", "the κ at which the gradient and the Hessian are summed")
	flags.IntVar(&e.digits, "digits", 0, "give decimals of this many digits, even for exact data")
	flags.StringVar(&e.hopping, "hopping", "", "a file with the matrix ℓ: a table, a list i j J, Matrix Market, .npy, .npz or JSON")
	flags.StringVar(&e.model, "model", "", "with --hopping: ising, spin:S, blume-capel:D, phi4:λ or gaussian")
	flags.StringVar(&e.phi, "phi", "", "the means: a number, or a file with one for each site")
	flags.StringVar(&e.field, "field", "", "the fields H: a number, or a file with one for each site")
	cobra.CheckErr(cmd.MarkFlagRequired("order"))
	cmd.MarkFlagsRequiredTogether("hopping", "model")
	cmd.MarkFlagsMutuallyExclusive("phi", "field")
	return cmd
}

func (e evaluation) run(cmd *cobra.Command, args []string) error {
	if e.format != "text" && e.format != "json" {
		return fmt.Errorf("unknown format %q: want text or json", e.format)
	}
	for _, quantity := range e.quantities {
		if !slices.Contains([]string{"w", "gamma", "gradient", "hessian"}, quantity) {
			return fmt.Errorf("unknown quantity %q: want w, gamma, gradient or hessian", quantity)
		}
	}
	if cmd.Flags().Changed("kappa") && !e.wants("gradient") && !e.wants("hessian") {
		return errors.New("--kappa is for --quantity gradient or hessian: W_l and Γ_l do not depend on κ")
	}
	if (len(args) == 1) == (e.hopping != "") {
		return errors.New("give either a SYSTEM.json file, or --hopping and --model")
	}
	system, err := e.system(cmd, args)
	if err != nil {
		return err
	}
	results, err := e.compute(cmd.Context(), system)
	if err != nil {
		return err
	}
	if e.format == "json" {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(results)
	}
	_, err = io.WriteString(cmd.OutOrStdout(), results.text())
	return err
}

func (e evaluation) wants(quantity string) bool { return slices.Contains(e.quantities, quantity) }

func (e evaluation) system(cmd *cobra.Command, args []string) (system lrh.System, err error) {
	var piped string
	if slices.Contains(args, "-") {
		if piped, err = textfile.ReadAll(cmd.InOrStdin()); err != nil {
			return system, err
		}
	}
	err = lrh.Try(func() {
		switch {
		case len(args) == 0:
			system = lrh.NewSystem(lrh.ReadHopping(e.hopping), lrh.ParseModel(e.model))
		case args[0] == "-":
			system = lrh.ParseSystem(piped)
		default:
			system = lrh.ReadSystem(args[0])
		}
		if cmd.Flags().Changed("phi") {
			system = system.AtMean(numberOrFile(e.phi))
		}
		if cmd.Flags().Changed("field") {
			system = system.AtField(numberOrFile(e.field))
		}
		if cmd.Flags().Changed("digits") {
			system = system.Approx(e.digits)
		}
	})
	return system, err
}

// numberOrFile reads a flag as a number if it is one, and else as a file's name.
func numberOrFile(text string) any {
	if lrh.Try(func() { lrh.Num(text) }) == nil {
		return text
	}
	if _, err := os.Stat(text); err != nil && strings.Trim(text, "0123456789+-.,/eE ") == "" {
		return text // meant as a number, whose error says more
	}
	return lrh.ReadVector(text)
}

// evaluated is the output of lrh evaluate.
type evaluated struct {
	W        *byOrder       `json:"w,omitempty"`
	Gamma    *byOrder       `json:"gamma,omitempty"`
	Gradient []lrh.Number   `json:"gradient,omitempty"`
	Hessian  [][]lrh.Number `json:"hessian,omitempty"`
}

// byOrder is the coefficients of a series from some order on.
type byOrder struct {
	first  int
	series lrh.Series
}

func (b *byOrder) lines(format string) (lines []string) {
	for l := 0; b != nil && l <= b.series.Order(); l++ {
		if l >= b.first {
			lines = append(lines, fmt.Sprintf(format, l, b.series.Coefficient(l)))
		}
	}
	return lines
}

// MarshalJSON keeps the orders ascending, where a map would put 10 before 2.
func (b *byOrder) MarshalJSON() ([]byte, error) {
	return []byte("{" + strings.Join(b.lines(`"%d":"%v"`), ",") + "}"), nil
}

func (e evaluation) compute(ctx context.Context, system lrh.System) (results evaluated, err error) {
	if e.wants("w") {
		results.W = &byOrder{first: 1}
		results.W.series, err = system.WSeriesContext(ctx, e.order)
	}
	if e.wants("gamma") && err == nil {
		results.Gamma = &byOrder{first: 2}
		results.Gamma.series, err = system.GammaSeriesContext(ctx, e.order)
	}
	if e.wants("gradient") && err == nil {
		results.Gradient, err = system.GradientContext(ctx, e.order, e.kappa)
	}
	if e.wants("hessian") && err == nil {
		var hessian lrh.Matrix
		hessian, err = system.HessianContext(ctx, e.order, e.kappa)
		results.Hessian = hessian.Rows()
	}
	return results, err
}

func (r evaluated) text() string {
	lines := append(r.W.lines("W_%d = %v\n"), r.Gamma.lines("Γ_%d = %v\n")...)
	if r.Gradient != nil {
		lines = append(lines, fmt.Sprintf("gradient = %v\n", r.Gradient))
	}
	for x, row := range r.Hessian {
		lines = append(lines, fmt.Sprintf("hessian[%d] = %v\n", x, row))
	}
	return strings.Join(lines, "")
}
