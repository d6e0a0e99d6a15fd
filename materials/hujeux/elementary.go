package hujeux

import "math"

// exp is math.Exp, but quicker for the small changes of plastic volume that most steps make.
func exp(x float64) float64 {
	const small = 1.0 / 32 // the first term left out is then below 3e-17
	if !(math.Abs(x) < small) {
		return math.Exp(x)
	}
	square := x * x
	return 1 + (x + square*((1.0/2+x*(1.0/6))+square*((1.0/24+x*(1.0/120))+square*(1.0/720+x*(1.0/5040)))))
}

// logTable gives logarithms to within a few units of 1e-16, at a third of the cost of math.Log (Tang 1990,
// ACM Trans. Math. Softw. 16, 378-400). Each entry is for the mantissas that share their leading bits.
type logTable [1 << logTableBits]struct{ centre, inverse, logarithm float64 }

const logTableBits = 7

func newLogTable() *logTable {
	var table logTable
	for i := range table {
		centre := 1 + (float64(i)+0.5)/float64(len(table))
		table[i].centre, table[i].inverse, table[i].logarithm = centre, 1/centre, math.Log(centre)
	}
	return &table
}

func (t *logTable) log(x float64) float64 {
	const mantissaBits, bias = 52, 1023
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	bits := math.Float64bits(x)
	entry := &t[bits>>(mantissaBits-logTableBits)%uint64(len(t))]
	r := (math.Float64frombits(bits&(1<<mantissaBits-1)|bias<<mantissaBits) - entry.centre) * entry.inverse
	square := r * r
	series := r + square*((-1.0/2+r*(1.0/3))+square*((-1.0/4+r*(1.0/5))-square*(1.0/6)))
	return float64(int(bits>>mantissaBits)-bias)*math.Ln2 + entry.logarithm + series
}
