package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// sample is a random matrix in storage that is NaN wherever it has no entry, so
// that a kernel which uses or overwrites what lies around it is caught.
type sample struct {
	Matrix
	rows, cols int
}

func newSample(random *rand.Rand, rows, cols, gap int) sample {
	s := sample{Matrix{slices.Repeat([]float64{math.NaN()}, (rows+gap)*cols+Slack), rows + gap}, rows, cols}
	for j := range cols {
		for i := range rows {
			s.Data[i+j*s.Stride] = random.Float64() - 0.5
		}
	}
	return s
}

func (s sample) at(i, j int) float64 { return s.Data[i+j*s.Stride] }

func (s sample) clone() sample {
	s.Data = slices.Clone(s.Data)
	return s
}

func (s sample) check(t *testing.T, want func(i, j int) float64) {
	t.Helper()
	for at, got := range s.Data {
		i, j := at%s.Stride, at/s.Stride
		if i >= s.rows || j >= s.cols {
			if !math.IsNaN(got) {
				t.Fatalf("%d × %d: (%d, %d) is outside, and was overwritten", s.rows, s.cols, i, j)
			}
		} else if w := want(i, j); !(math.Abs(got-w) <= 1e-9*(1+math.Abs(w))) {
			t.Fatalf("%d × %d: (%d, %d) = %g, want %g", s.rows, s.cols, i, j, got, w)
		}
	}
}

// forEachSize covers every remainder of every tile, and sizes that are packed.
func forEachSize(t *testing.T, test func(t *testing.T, k Kernel, random *rand.Rand, rows, cols int)) {
	for _, k := range Available() {
		t.Run(k.String(), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for rows := 1; rows <= 50; rows++ {
				for cols := 1; cols <= 17; cols++ {
					test(t, k, random, rows, cols)
				}
			}
			test(t, k, random, packRows+13, packAbove+3)
		})
	}
}

func TestSubtractProduct(t *testing.T) {
	scratch := make([]float64, PackSize)
	forEachSize(t, func(t *testing.T, k Kernel, random *rand.Rand, rows, cols int) {
		depth := 1 + random.IntN(9) + rows/packRows*packDepth
		a, b, c := newSample(random, rows, depth, 1), newSample(random, cols, depth, 2), newSample(random, rows, cols, 3)
		before, fresh := c.clone(), random.IntN(2) == 0
		k.SubtractProduct(c.Matrix, a.Matrix, b.Matrix, rows, cols, depth, fresh, scratch)
		c.check(t, func(i, j int) (sum float64) {
			if !fresh {
				sum = before.at(i, j)
			}
			for p := range depth {
				sum -= a.at(i, p) * b.at(j, p)
			}
			return sum
		})
	})
}

func TestSolveRight(t *testing.T) {
	forEachSize(t, func(t *testing.T, k Kernel, random *rand.Rand, rows, cols int) {
		x, triangle, scale := newSample(random, rows, cols, 1), newSample(random, cols, cols, 1), newSample(random, cols, 1, 0)
		b := x.clone()
		k.SolveRight(x.Matrix, rows, triangle.Matrix, scale.Data[:cols])
		x.check(t, func(i, j int) float64 {
			sum := b.at(i, j)
			for p := range j {
				sum -= x.at(i, p) * triangle.at(j, p)
			}
			return sum * scale.Data[j]
		})
	})
}

func TestAdditions(t *testing.T) {
	forEachSize(t, func(t *testing.T, k Kernel, random *rand.Rand, rows, cols int) {
		dst, direct, turned := newSample(random, rows, 2*cols, 1), newSample(random, rows, cols, 2), newSample(random, cols, rows, 3)
		before, to := dst.clone(), make([]int32, cols)
		for j := range to {
			to[j] = int32(2*j + 1)
		}
		k.AddColumns(dst.Matrix, direct.Matrix, rows, to)
		k.AddTransposed(dst.Matrix, turned.Matrix, rows, to)
		dst.check(t, func(i, j int) float64 {
			return before.at(i, j) + float64(j%2)*(direct.at(i, j/2)+turned.at(j/2, i))
		})
	})
}

type trusting struct{}

func (trusting) Replace(_ int, pivot float64) float64 { return pivot }

// The top of a random trapezoid is factorised; the substitutions must then
// return the unknowns that made the right-hand side.
func TestFactorAndSubstitute(t *testing.T) {
	forEachSize(t, func(t *testing.T, k Kernel, random *rand.Rand, n, border int) {
		a, side := newSample(random, n, n, 1), newSample(random, border, n, 1)
		want, known := newSample(random, n, 1, 0), newSample(random, border, 1, 0)
		x, rows, original := newSample(random, n, 1, Slack), make([]int32, n), a.clone()
		lu := NewLU(k, n, trusting{})
		lu.Factor(a.Matrix, rows)
		a.check(t, a.at)
		for i, row := range rows {
			x.Data[i] = 0
			for j := range n {
				x.Data[i] += original.at(int(row), j) * want.Data[j]
			}
		}
		k.Forward(x.Data[:n], a.Matrix, n)
		for j := range n {
			for i := range border {
				x.Data[j] += side.at(i, j) * known.Data[i]
			}
		}
		k.Backward(x.Data[:n], a.Matrix, side.Matrix, known.Data[:border])
		x.check(t, want.at)
	})
}

// The kernel must hand back a column whose pivot is small, not finite or much smaller than an entry below it, and only that one.
func TestEasyPivotsStop(t *testing.T) {
	forEachSize(t, func(t *testing.T, k Kernel, random *rand.Rand, rows, cols int) {
		if k == Portable || cols > rows {
			return
		}
		diagonal := newSample(random, rows, cols, 1)
		for j := range cols {
			clear(diagonal.Data[j*diagonal.Stride:][:rows])
			diagonal.Data[j+j*diagonal.Stride] = -2
		}
		j := random.IntN(cols)
		below := j + random.IntN(rows-j)
		for _, c := range []struct {
			row   int
			value float64
			stops bool
		}{
			{j, suspect / 2, true}, {j, -suspect, false}, {j, math.Inf(-1), true}, {j, math.NaN(), true},
			{below, -2 * diagonalPreference, false}, {below, -2.1 * diagonalPreference, below > j},
		} {
			a, want := diagonal.clone(), cols
			a.Data[c.row+j*a.Stride] = c.value
			if c.stops {
				want = j
			}
			if got := k.easyPivots(a.Matrix, rows, cols, 0); got != want {
				t.Fatalf("%d × %d with %g at (%d, %d): stopped at column %d, want %d", rows, cols, c.value, c.row, j, got, want)
			}
		}
	})
}
