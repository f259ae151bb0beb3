package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newSeriesCommand) }

const seriesHelp = `Print a series for the weight exp(K Σ⟨xy⟩ χₓχᵧ + H Σχₓ), per site.

Models      ising, spin:S, blume-capel:D, phi4:λ, gaussian;
            xy, heisenberg, vector:N, and phi4:λ with --components N;
            symbolic and symbolic-even leave the cumulants ω_n as symbols
Lattices    chain, square, triangular, honeycomb, kagome, lieb, ladder, sc, bcc, fcc,
            diamond, pyrochlore, hcp, hypercubic:4; hypercubic:D leaves D as a symbol;
            "bonds:1,0=1 0,1=1 1,1=J2" lists couplings; "cell:0-1@0,0;0-1@-1,0;0-1@0,-1"
            joins site a of a cell to site b of the cell n further on, as a-b@n; J1, J2, … are
            symbols; doubled:square has two sites a cell; FILE.json holds a cell
Quantities  free-energy (W without its value at K = 0), energy, specific-heat,
            magnetisation, chi2, chi4, … (derivatives of W in H), mu2 (Σ|x|²⟨χ₀χₓ⟩),
            xi2, mass2, g4, r6, r8; with --at: correlation; with --momentum:
            structure-factor, vertex2; with --phi: potential (Γ from order K² on),
            full-potential (the Legendre transform of W), field (its derivative H)

--model, --field and --phi take one value, or one for each sublattice between commas.
The first series for a lattice and order builds a table, which is cached and serves all models.`

func newSeriesCommand() *cobra.Command {
	var (
		spec                                    lrh.SeriesSpec
		model, components, lattice, box, format string
		field, phi, at, momentum, sublattice    string
		digits                                  int
		transverse                              bool
	)
	cmd := &cobra.Command{
		Use:   "series --model M --lattice X --quantity Q --order L",
		Short: "Print a high-temperature series",
		Long:  seriesHelp,
		Example: `  lrh series --model ising --lattice sc --quantity chi2 --variable v --order 12
  lrh series --model phi4:1.1 --lattice sc --quantity potential --phi 1/3 --order 8 --format json
  lrh series --model xy --lattice kagome --quantity structure-factor --momentum 1,1/2 --order 8
  lrh series --model symbolic-even --lattice hypercubic:D --quantity chi2 --order 4 --format latex`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			write, err := seriesWriter(format)
			if err != nil {
				return err
			}
			if err := lrh.Try(func() {
				spec.Model, spec.Lattice = parseModel(model, components, digits), parseLattice(lattice, box)
			}); err != nil {
				return err
			}
			if cmd.Flags().Changed("field") {
				spec.Field = field
			}
			if cmd.Flags().Changed("phi") {
				spec.Phi = phi
			}
			if spec.Quantity, err = qualified(spec.Quantity, at, momentum, sublattice, transverse); err != nil {
				return err
			}
			// With a cached table the heap is a few megabytes, and collecting it a fifth of the time.
			// A block that is never touched puts that off, and takes no memory.
			defer runtime.KeepAlive(make([]byte, 48<<20))
			series, err := spec.SeriesContext(cmd.Context())
			if err != nil {
				return err
			}
			return write(cmd, series)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&model, "model", "ising", "the single-site model")
	flags.StringVar(&components, "components", "", "the number `N` of components of the model")
	flags.StringVar(&lattice, "lattice", "", "the lattice")
	flags.StringVar(&box, "box", "", "for each direction inf, a period, or open:LAYERS, such as inf,inf,4")
	flags.StringVar(&spec.Quantity, "quantity", lrh.QuantityChi2, "what to expand")
	flags.IntVar(&spec.Order, "order", 0, "the highest order")
	flags.StringVar(&spec.Variable, "variable", "K", "K, or v for tanh K")
	flags.StringVar(&field, "field", "", "the field H, such as 1/2 (0 if left out)")
	flags.StringVar(&phi, "phi", "", "the magnetisation φ; phi leaves it a symbol in the Ising potential")
	flags.StringVar(&at, "at", "", "the displacement in primitive vectors, such as 1,1, or 0-1@1,0 from sublattice 0 to 1")
	flags.StringVar(&momentum, "momentum", "", "the momentum in units of π along the primitive vectors, such as 1,1/2")
	flags.StringVar(&sublattice, "sublattice", "", "average over these sublattices only")
	flags.BoolVar(&transverse, "transverse", false, "take a two-point quantity of an O(N) model across the field")
	flags.IntVar(&digits, "digits", lrh.Ising().Digits(), "the significant digits of coefficients that are not exact")
	flags.StringVar(&format, "format", "text", seriesFormats)
	cobra.CheckErr(cmd.MarkFlagRequired("lattice"))
	cobra.CheckErr(cmd.MarkFlagRequired("order"))
	return cmd
}

// qualified puts the flags that go with a quantity into its name.
func qualified(quantity lrh.Quantity, at, momentum, sublattice string, transverse bool) (lrh.Quantity, error) {
	switch {
	case (at != "") != (quantity == lrh.QuantityCorrelation):
		return "", errors.New("a displacement (--at) goes with the quantity correlation, and only with that")
	case (momentum != "") != (quantity == lrh.QuantityStructureFactor || quantity == lrh.QuantityVertex2):
		return "", errors.New("--momentum goes with the quantities structure-factor and vertex2, and only with those")
	case at+momentum != "":
		quantity += " at " + at + momentum
	}
	if sublattice != "" {
		quantity += " on " + sublattice
	}
	if transverse {
		quantity = "transverse " + quantity
	}
	return quantity, nil
}

func parseModel(names, components string, digits int) lrh.Model {
	var models []lrh.Model
	for _, name := range splitModels(names) {
		model := lrh.ParseModel(name)
		if components != "" {
			model = model.WithComponents(components)
		}
		models = append(models, model)
	}
	return lrh.BySublattice(models...).WithDigits(digits)
}

// splitModels cuts a list at the commas that come before a name, so that a decimal comma gets the number's own error.
func splitModels(names string) (split []string) {
	for part := range strings.SplitSeq(names, ",") {
		if first, _ := utf8.DecodeRuneInString(strings.TrimSpace(part)); len(split) == 0 || unicode.IsLetter(first) {
			split = append(split, part)
		} else {
			split[len(split)-1] += "," + part
		}
	}
	return split
}

func parseLattice(name, box string) lrh.Lattice {
	if box == "" {
		return lrh.ParseLattice(name)
	}
	return lrh.ParseLattice(name).WithBox(box)
}

// formula is a result that has a form for each of text, latex and json.
type formula interface {
	fmt.Stringer
	json.Marshaler
	Latex() string
}

// formulaWriter checks the format before any work is done.
func formulaWriter(format string) (func(*cobra.Command, formula) error, error) {
	if format != "text" && format != "latex" && format != "json" {
		return nil, fmt.Errorf("unknown format %q: want text, latex or json", format)
	}
	return func(cmd *cobra.Command, value formula) (err error) {
		switch out := cmd.OutOrStdout(); format {
		case "json":
			err = json.NewEncoder(out).Encode(value)
		case "latex":
			_, err = fmt.Fprintln(out, value.Latex())
		default:
			_, err = fmt.Fprintln(out, value)
		}
		return err
	}, nil
}
