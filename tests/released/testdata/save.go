// Saves a value of each kind, and a slice of each, into the folder os.Args[1].
coin := lrh.Discrete([]int{0, 1}, []string{"1/3", "2/3"})
pair := lrh.NewSystem([][]string{{"0", "-1/2"}, {"-1/2", "0"}}, lrh.Ising(), coin).AtField([]string{"1/5", "0"})
rounded := lrh.NewSystem([][]float64{{0, math.Pi / 10}, {math.Pi / 10, 0}}, lrh.Spin(1)).AtMean("1/3").Approx(12)
chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 9)

func save[T any](name string, first T, more ...T) {
	lrh.Save(filepath.Join(os.Args[1], name+".json"), first)
	lrh.Save(filepath.Join(os.Args[1], name+"-slice.json"), append([]T{first}[min(1, len(more)):], more...))
}

save("number", lrh.Num(2).Sqrt(), lrh.Num("-3/4"), lrh.Num(0), lrh.Num(math.Pi))
save("vector", []lrh.Number{lrh.Num(1), lrh.Num(math.E)})
save("matrix", lrh.NewMatrix([][]any{{0, "1/2"}, {math.Pi, 0}}))
save("polynomial", lrh.Weight(2, 2, 3), lrh.Weight(2, 2).InGamma(), lrh.ParsePoly("D*phi/3"))
save("graph", lrh.ParseGraph(`7-"<b>&$x_1%"^2 7-3 (c) [3 7 3]`))
save("graphs", lrh.Graphs(lrh.OneLI, 3))
save("expansion", lrh.Gamma(4), lrh.W(2).Derivative(2))
save("trees", lrh.BlockTrees([]int{2, 3}, "a", "b"), lrh.IntegerTrees(2, 2), lrh.GammaTrees(4), lrh.OmegaTrees(4))
save("series", chi.In("v"),
	lrh.Susceptibility(lrh.Phi4("1.1"), lrh.Chain(), 2),
	lrh.Susceptibility(lrh.AnyEvenModel(), lrh.HypercubicD(), 3),
	lrh.Susceptibility(lrh.AnyModel(), lrh.Chain(), 1),
	pair.GammaSeries(2))
save("pade", chi.Pade(2, 2))
save("critical", lrh.CriticalPoint(chi.In("v")))
save("model", lrh.Phi4("1.1").WithDigits(40),
	lrh.Ising(), lrh.Spin("3/2"), lrh.BlumeCapel(math.Ln2), lrh.Gaussian(), coin,
	lrh.PolynomialAction(0, "1/3", -1, 0, 1), lrh.Cumulants(0, 1, 2, 3), lrh.AnyModel(), lrh.AnyEvenModel())
save("system", pair, rounded)
save("solution", pair.Approx(10).Solve(2, 1))
save("state-sum", pair.Approx(10).Exact(1))
