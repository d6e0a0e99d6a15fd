package dense

// Mirror copies the lower triangle of a square matrix of order n to its upper triangle.
func (k Kernel) Mirror(a Matrix, n int) {
	const block = 8
	for j := 0; j < n; j += block {
		end := min(j+block, n)
		for c := j; c < end-1; c++ {
			at := c + (c+1)*a.Stride
			for _, v := range a.Data[c*a.Stride:][c+1 : end] {
				a.Data[at], at = v, at+a.Stride
			}
		}
		if end < n {
			k.transpose(a.From(j, end), a.From(end, j), n-end, end-j)
		}
	}
}

// SubtractSymmetric takes L D Lᵀ from the lower trapezoid of C (rows × cols), where L has depth columns and the
// diagonal of pivots holds the reciprocals of D. It may overwrite entries above the diagonal. A fresh C counts as zero.
func (k Kernel) SubtractSymmetric(c, l, pivots Matrix, rows, cols, depth int, fresh bool, scratch []float64) {
	height, width := k.tile()
	for p := 0; p < depth; p += packDepth {
		for i := 0; i < rows; i += packRows {
			s := strip{depth: min(packDepth, depth-p), fresh: fresh && p == 0}
			count, tiled := min(packRows, rows-i), cols > packAbove
			scaled, tile := Matrix{scratch, (count + height - 1) / height * height}, count
			s.step = height
			if tiled {
				scaled.Stride, tile, s.step = height, height, height*s.depth
			}
			for q := range s.depth {
				column, d := l.Data[i+(p+q)*l.Stride:][:count], 1/pivots.Data[(p+q)*(pivots.Stride+1)]
				for r, at := 0, q*scaled.Stride; r < count; r, at = r+tile, at+s.step {
					setMultiple(scratch[at:], column[r:min(r+tile, count)], d)
				}
			}
			for j := 0; j < min(cols, i+count); j += width {
				skip := max(j-i, 0) // rows above the diagonal
				if tiled {
					skip -= skip % height
					s.a = scaled.From(skip*s.depth, 0)
				} else {
					s.a = scaled.From(skip, 0)
				}
				s.rows, s.cols, s.b, s.c = count-skip, min(width, cols-j), l.From(j, p), c.From(i+skip, j)
				k.run(&s)
			}
		}
	}
}

// BackwardSymmetric is Backward where Bᵀ = D Lᵀ, with D the diagonal of U.
func (k Kernel) BackwardSymmetric(x []float64, u, l Matrix, known []float64) {
	for j := (len(x) - 1) / group * group; j >= 0 && j < len(x) && len(known) > 0; j -= group {
		y := x[j:min(j+group, len(x))]
		for i := range y {
			y[i] *= u.Data[(j+i)*(u.Stride+1)]
		}
		k.subtractDots(y, l.From(0, j), known, -lead(l))
		for i := range y {
			y[i] /= u.Data[(j+i)*(u.Stride+1)]
		}
	}
	k.Backward(x, u, l, nil)
}

// setMultiple sets the start of y to x times a factor.
func setMultiple(y, x []float64, factor float64) {
	y = y[:len(x)]
	i := 0
	for ; i+4 <= len(x); i += 4 {
		to, from := y[i:i+4:i+4], x[i:i+4:i+4]
		to[0], to[1], to[2], to[3] = factor*from[0], factor*from[1], factor*from[2], factor*from[3]
	}
	for ; i < len(x); i++ {
		y[i] = factor * x[i]
	}
}
