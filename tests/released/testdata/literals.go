// Unkeyed literals break when a struct gains a field, which apidiff allows.
_ = []any{
	lrh.ActionOptions{nil, nil, nil},
	lrh.BellTerm{nil, nil},
	lrh.BlockTable{lrh.Chain(), 2, "", false},
	lrh.Bond{nil, 1},
	lrh.CacheFile{"", 0, ""},
	lrh.Estimate{1, 0},
	lrh.Fit{"", 0, 0, 0, ""},
	lrh.Kernel{nil, nil, false},
	lrh.Listing{lrh.OneLI, 2, false, lrh.Shard{0, 1}},
	lrh.Progress{"", 0, 0, 0, 0, false},
	lrh.Ratio{0, 0, 0, 0},
	lrh.SeriesSpec{lrh.Ising(), lrh.Chain(), "chi2", 2, "K", nil, nil},
	lrh.Singularity{0, 0},
	lrh.SolveOptions{nil, 0},
}
