package viewer

import (
	"encoding/binary"
	"math"
	"testing"
)

func TestEncodingKeepsValuesZeroAndGaps(t *testing.T) {
	const count, step = 4, 0.01
	values := []float32{-34.4, 0, 1.001, none(), -30, 0, 2, 274.7, -21.2, 0, 4, float32(math.Inf(1))}
	data, packed := encodeArray(nil, values, count, step)
	next := func() int64 {
		value, n := binary.Varint(data)
		data = data[n:]
		return value
	}
	var codes, changes [count]int64
	var trend, zeros int64
	for i, want := range values {
		if i%count == 0 {
			trend = next()
		}
		change := (trend*changes[i%count] + trendUnit/2) >> trendShift
		if zeros > 0 {
			zeros--
		} else if residual := next(); residual == 0 {
			zeros = next()
		} else {
			change += residual
		}
		codes[i%count] += change
		if i >= count {
			changes[i%count] = change
		}
		code, finite := codes[i%count], want <= math.MaxFloat32
		if finite == (code == int64(packed.Missing)) || finite && math.Abs(float64(code)*step-float64(want)) > step/2 {
			t.Errorf("%g came back as code %d", want, code)
		}
	}
}
