package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newAnalyzeCommand) }

// analyzeOptions are the flags of lrh analyze. At most one of the tasks is set.
type analyzeOptions struct {
	known                          lrh.Analysis
	variable, column, format, plot string
	order                          int
	approximants, ratios           bool

	shared, at            string
	difference, amplitude bool
	couplings             []float64
	predict               int
}

func newAnalyzeCommand() *cobra.Command {
	var o analyzeOptions
	cmd := &cobra.Command{
		Use:     "analyze FILE...",
		Aliases: []string{"analyse"},
		Short:   "Estimate the critical point and exponent of a series in a file",
		Long: `Estimate x_c and γ in F ≈ A·t^−γ·|ln t|^q·(1 + c·t^θ + …), where t = 1 − x/x_c.
Whatever is known sharpens the rest. A known value may have an uncertainty: '1.2371(4)'.

FILE is a table, an OEIS b-file, a NumPy array or JSON; - is standard input.
For a series in v, K_c = artanh v_c is given too.`,
		Example: `  lrh series --lattice sc --order 18 --format json | lrh analyze - --exponent 1.237075 --theta 0.5227
  lrh analyze b002913.txt --variable v --approximants
  lrh analyze chi4d.json --exponent 1 --log 1/3 --plot orders.pdf
  lrh analyze chi2.json xi2.json --improved --shared point
  lrh analyze g4.json --improved --point '0.375097(5)' --exponent 0 --amplitude`,
		Args: cobra.MinimumNArgs(1),
		RunE: o.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&o.variable, "variable", "", "the variable of the series, such as K or v (default: the file's, else x)")
	flags.StringVar(&o.column, "column", "", "the heading of the column to read, in a table with several")
	flags.IntVar(&o.order, "order", 0, "use the series only through this order")
	flags.BoolVar(&o.approximants, "approximants", false, "list every approximant, and why a defective one is left out")
	flags.BoolVar(&o.ratios, "ratios", false, "list the steps of the ratio method")
	flags.StringVar(&o.format, "format", "text", "text, latex or json")
	flags.StringVar(&o.plot, "plot", "", "draw the evidence for the result into this .svg, .pdf or .png file")

	flags.String("point", "", "the known x_c, in the variable of the series")
	flags.String("exponent", "", "the known γ; 0 for a quantity with a finite limit")
	flags.String("theta", "", "the known correction exponent θ")
	flags.String("log", "", "the known power q of the logarithm, such as 1/3")
	flags.BoolVar(&o.known.Improved, "improved", false, "the model has no leading correction: c = 0")
	flags.BoolVar(&o.known.Antiferromagnetic, "antiferromagnetic", false, "find the singularity on the negative axis")

	flags.StringVar(&o.shared, "shared", "", "analyse the files together: they share the `point` or the exponent")
	flags.BoolVar(&o.difference, "difference", false, "give the first file's exponent minus the second's, without x_c")
	flags.Float64SliceVar(&o.couplings, "couplings", nil, "find the improved coupling, given that of each file")
	flags.StringVar(&o.at, "at", "", "give the resummed value at this x")
	flags.BoolVar(&o.amplitude, "amplitude", false, "give the amplitude A")
	flags.IntVar(&o.predict, "predict", 0, "predict the coefficient of this order")
	cmd.MarkFlagsMutuallyExclusive("shared", "difference", "couplings", "at", "amplitude", "predict", "approximants")
	for _, known := range []string{"point", "exponent", "theta", "log", "improved", "antiferromagnetic"} {
		cmd.MarkFlagsMutuallyExclusive("predict", known)
	}
	return cmd
}

func (o *analyzeOptions) run(cmd *cobra.Command, files []string) error {
	write, err := formulaWriter(o.format)
	if err != nil {
		return err
	}
	flags := cmd.Flags()
	switch several := flags.Changed("shared") || o.difference || flags.Changed("couplings"); {
	case (o.approximants || o.ratios) && o.format != "text":
		return fmt.Errorf("--approximants and --ratios need --format text; JSON always lists the approximants")
	case flags.Changed("shared") && o.shared != "point" && o.shared != "exponent":
		return fmt.Errorf("--shared takes point or exponent, not %q", o.shared)
	case o.difference && len(files) != 2:
		return fmt.Errorf("--difference needs two files, not %d", len(files))
	case !several && len(files) > 1:
		return fmt.Errorf("%d files need one of --shared, --difference and --couplings", len(files))
	}
	for name, value := range map[string]*any{"point": &o.known.Point, "exponent": &o.known.Exponent, "theta": &o.known.Theta, "log": &o.known.Log} {
		if flags.Changed(name) {
			*value = flags.Lookup(name).Value.String()
		}
	}
	defer lrh.SetDefaultContext(cmd.Context())()
	var result formula
	var plot func() lrh.Plot
	var tables []fmt.Stringer
	if err := lrh.Try(func() {
		all := make([]lrh.Series, len(files))
		for i, file := range files {
			if all[i] = lrh.ReadSeriesColumn(file, o.variable, o.column); flags.Changed("order") {
				all[i] = all[i].Truncate(o.order)
			}
			if o.ratios {
				tables = append(tables, all[i].Ratios())
			}
		}
		if result, plot = o.analyze(all, flags.Changed); o.approximants {
			tables = append(tables, result.(lrh.Critical).Approximants())
		}
	}); err != nil {
		return err
	}
	for _, table := range tables {
		if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%v\n\n", table); err != nil {
			return err
		}
	}
	if err := write(cmd, result); err != nil || o.plot == "" {
		return err
	}
	return lrh.Try(func() { plot().Save(o.plot) })
}

// analyze does the task that the flags name.
func (o *analyzeOptions) analyze(all []lrh.Series, given func(flag string) bool) (formula, func() lrh.Plot) {
	var name string
	var e lrh.Extrapolation
	switch {
	case o.shared == "point":
		joint := o.known.SharedPoint(all...)
		return joint, joint.Plot
	case o.shared == "exponent":
		joint := o.known.SharedExponent(all...)
		return joint, joint.Plot
	case given("at"):
		sum := o.known.Resum(all[0])
		x := lrh.Estimate{}.Add(o.at)
		return named{"value", sum.At(x)}, func() lrh.Plot { return sum.Plot(x.Value/25, x.Value) }
	case o.difference:
		name, e = "difference", o.known.ExponentDifference(all[0], all[1])
	case given("couplings"):
		name, e = "coupling", o.known.ImprovedCoupling(o.couplings, all...)
	case o.amplitude:
		name, e = "amplitude", o.known.Resum(all[0]).Amplitude()
	case given("predict"):
		name, e = "coefficient", all[0].Predict(o.predict)
	default:
		critical := o.known.CriticalPoint(all[0])
		if given("point") {
			return critical, critical.PlotExponent
		}
		return critical, critical.PlotPoint
	}
	return named{name, e}, e.Plot
}

// named is a result with the name that it has in text and in JSON.
type named struct {
	name string
	formula
}

func (n named) String() string { return n.name + " = " + n.formula.String() }
func (n named) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]formula{n.name: n.formula})
}
