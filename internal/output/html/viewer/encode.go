package viewer

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
)

// packedArray tells where one array of a scenario starts, and how its codes turn into values.
type packedArray struct {
	Offset  int     `json:"offset"`
	Count   int     `json:"count"`   // of values in a frame
	Step    float64 `json:"step"`    // a value is its code times this
	Missing int32   `json:"missing"` // the code of NaN
}

// A trend is counted in sixteenths, and limited so that the codes stay within 32 bits.
const (
	trendShift = 4
	trendUnit  = 1 << trendShift
	maxTrend   = 8 * trendUnit
)

// largestOf returns the greatest finite size among the values.
func largestOf(values []float32) (largest float32) {
	for _, value := range values {
		if size := math.Float32frombits(math.Float32bits(value) &^ (1 << 31)); size > largest && size <= math.MaxFloat32 {
			largest = size
		}
	}
	return largest
}

// stepFor returns the greatest power of ten that divides the largest value into at least so many levels.
// A decimal step keeps 0 exact and tells the viewer which digits to print.
func stepFor(largest, levels, finest float64) float64 {
	return max(math.Pow(10, math.Floor(math.Log10(largest/levels))), finest)
}

// encodeArray appends the values of all frames, count to a frame, as multiples of step.
//
// Each code is predicted from the frame before, plus the least-squares multiple (the trend) of the change that
// led to it. A frame is its trend and then the errors of prediction, as signed varints. A 0 is followed by
// the number of further zeros.
func encodeArray(out []byte, values []float32, count int, step float64) ([]byte, packedArray) {
	packed := packedArray{Offset: len(out), Count: count, Step: step, Missing: -int32(float64(largestOf(values))/step) - 2}
	codes, changes, next := make([]int32, count), make([]int32, count), make([]int32, count)
	inverse := 1 / step
	for start := 0; start < len(values); start += count {
		var along, square int64
		for i, value := range values[start : start+count] {
			code := packed.Missing
			if value >= -math.MaxFloat32 && value <= math.MaxFloat32 {
				code = int32(math.Floor(float64(value)*inverse + 0.5))
			}
			next[i], codes[i] = code-codes[i], code
			along, square = along+int64(next[i])*int64(changes[i]), square+int64(changes[i])*int64(changes[i])
		}
		trend := int32(min(max(math.Round(trendUnit*float64(along)/float64(max(square, 1))), 0), maxTrend))
		out = appendResiduals(binary.AppendVarint(out, int64(trend)), next, changes, trend)
		if start > 0 {
			changes, next = next, changes
		}
	}
	return out, packed
}

func appendResiduals(out []byte, changes, before []int32, trend int32) []byte {
	var zeros int64
	for i, change := range changes {
		residual := change - (trend*before[i]+trendUnit/2)>>trendShift
		if residual == 0 {
			zeros++
			continue
		}
		if zeros > 0 {
			out, zeros = binary.AppendVarint(append(out, 0), zeros-1), 0
		}
		out = binary.AppendVarint(out, int64(residual))
	}
	if zeros > 0 {
		out = binary.AppendVarint(append(out, 0), zeros-1)
	}
	return out
}

// compress returns a zlib stream in base64, which a browser's DecompressionStream reads.
func compress(data []byte, level int) (string, error) {
	var b bytes.Buffer
	w, err := zlib.NewWriterLevel(&b, level)
	if err != nil {
		return "", err
	}
	_, err = w.Write(data)
	err = errors.Join(err, w.Close())
	return base64.StdEncoding.EncodeToString(b.Bytes()), err
}
