package lrh

import "gonum.org/v1/gonum/mat"

// Dense returns m as a gonum matrix, with its entries rounded to float64.
// [NewMatrix] converts the other way.
func (m Matrix) Dense() *mat.Dense {
	if m.Len() == 0 {
		return &mat.Dense{} // gonum's constructors refuse the size 0
	}
	dense := mat.NewDense(m.Len(), m.Len(), nil)
	dense.Apply(func(i, j int, _ float64) float64 { return m.At(i, j).Float64() }, dense)
	return dense
}

// SymDense is [Matrix.Dense] for a symmetric matrix, in the form that gonum's
// EigenSym and Cholesky take. It refuses any other, of which they would read half.
func (m Matrix) SymDense() *mat.SymDense {
	if m.Len() == 0 {
		return &mat.SymDense{}
	}
	symmetric := mat.NewSymDense(m.Len(), nil)
	for i := range m.Len() {
		for j := i; j < m.Len(); j++ {
			upper, lower := m.At(i, j), m.At(j, i)
			if !upper.Equal(lower) {
				failf("the matrix is not symmetric: entry (%d, %d) is %v and entry (%d, %d) is %v", i, j, upper, j, i, lower)
			}
			symmetric.SetSym(i, j, upper.Float64())
		}
	}
	return symmetric
}

// gonumRows returns the rows of matrix if it is one of gonum's.
func gonumRows(matrix any) (rows [][]float64, ok bool) {
	// gonum's idiom is "var c mat.Dense; c.Mul(a, b)", and only &c has the methods.
	switch value := matrix.(type) {
	case mat.Dense:
		matrix = &value
	case mat.SymDense:
		matrix = &value
	}
	m, ok := matrix.(mat.Matrix)
	if !ok {
		return nil, false
	}
	count, _ := m.Dims()
	for i := range count {
		rows = append(rows, mat.Row(nil, i, m))
	}
	return rows, true
}
