package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	lrh "lrh/lrhlib"
)

func init() { commands = append(commands, newTableCommand) }

func newTableCommand() *cobra.Command {
	var (
		table                           lrh.BlockTable
		lattice, box, shardText, output string
		unlike                          []int
		vector, transverse              bool
	)
	cmd := &cobra.Command{
		Use:   "table --lattice X --order L",
		Short: "Build a lattice's block table ahead of time, whole or in shards",
		Long: `Build the table of embedding numbers from which lrh series computes a lattice's
series for any model, and put it into the cache. With --shard and --output, build
one independent part of it for lrh merge.

With --quantity the table holds only what that quantity needs for an even measure
at zero field, which is far cheaper. mu2 and correlation need both their own table
and that of chi2.`,
		Example: "  lrh table --lattice sc --order 24 --quantity chi2 --shard 3/64 --output shards/3.lrh",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var shard lrh.Shard
			if err := lrh.Try(func() {
				if table.Lattice, shard = parseLattice(lattice, box), lrh.ParseShard(shardText); unlike != nil {
					table.Lattice = table.Lattice.Unlike(unlike...)
				}
			}); err != nil {
				return err
			}
			if transverse {
				table.Quantity = "transverse " + cmp.Or(table.Quantity, lrh.QuantityChi2)
			} else if vector {
				table.Quantity = "vector " + cmp.Or(table.Quantity, lrh.QuantityPotential)
			}
			if output != "" {
				return table.WriteShardContext(cmd.Context(), shard, output)
			}
			if shard.Count > 1 {
				return errors.New("a shard of a table needs --output FILE")
			}
			entries, err := table.BuildContext(cmd.Context())
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), entries, "entries")
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&lattice, "lattice", "", "the lattice, as for lrh series")
	flags.IntVar(&table.Order, "order", 0, "the highest order")
	flags.StringVar(&table.Quantity, "quantity", "", "keep only what this quantity of lrh series needs")
	flags.BoolVar(&table.AnyField, "any-field", false, "keep what the quantity needs in a field")
	flags.StringVar(&box, "box", "", "the box, as for lrh series")
	flags.BoolVar(&vector, "vector", false, "the table for all O(N) models")
	flags.BoolVar(&transverse, "transverse", false, "the O(N) table for a two-point quantity across a field")
	flags.IntSliceVar(&unlike, "unlike", nil, "a number for each sublattice, such as 0,1; the same for those with the same model and field")
	flags.StringVar(&shardText, "shard", "0/1", "only part `R/M` of the table, with 0 ≤ R < M")
	flags.StringVarP(&output, "output", "o", "", "write a shard `FILE` for lrh merge")
	cobra.CheckErr(cmd.MarkFlagRequired("lattice"))
	cobra.CheckErr(cmd.MarkFlagRequired("order"))
	return cmd
}
