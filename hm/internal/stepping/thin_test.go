package stepping_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/talus-fem/talus/hm/internal/stepping"
	"github.com/talus-fem/talus/seepage"
)

// noisyYears returns about three years of readings at uneven times near a day apart, with 2 cm of noise.
func noisyYears(random *rand.Rand) (record seepage.History) {
	phase := 2 * math.Pi * random.Float64()
	for day := 0.0; day < 1095; day += 0.5 + random.Float64() {
		record = append(record, seepage.Sample{Time: day, Value: 400 + 4*math.Sin(day/58+phase) + 0.02*random.NormFloat64()})
	}
	return record
}

func TestThinningDropsNoiseAndKeepsFloodsAndDrawdowns(t *testing.T) {
	const tolerance = 0.1
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		record := noisyYears(random)
		record[1+random.IntN(len(record)-2)].Value += 0.3 + 3*random.Float64()
		fall := 0.3 + 10*random.Float64()
		for i := 1 + random.IntN(len(record)-2); i < len(record); i++ {
			record[i].Value -= fall
		}
		grid := []float64{0, 21}[seed%2]
		line := stepping.Thin(record, tolerance, grid, 1095)
		if err := line.Check(); err != nil || len(line) > len(record)/8 {
			t.Fatalf("seed %d: %d of %d points are left; %v", seed, len(line), len(record), err)
		}
		least, greatest := math.Inf(1), math.Inf(-1)
		for _, s := range record {
			least, greatest = min(least, s.Value), max(greatest, s.Value)
		}
		for _, s := range slices.Concat(record, line) {
			if got := line.At(s.Time); math.Abs(got-record.At(s.Time)) > tolerance+1e-12 || got < least || got > greatest {
				t.Fatalf("seed %d: on day %g the line is at %g, and the record at %g", seed, s.Time, got, record.At(s.Time))
			}
		}
		if line[0] != record[0] || line[len(line)-1] != record[len(record)-1] {
			t.Fatalf("seed %d: an end has moved", seed)
		}
		for mark := grid; grid > 0 && mark < 1090; mark += grid {
			if !slices.ContainsFunc(line, func(s seepage.Sample) bool { return math.Abs(s.Time-mark) < 1e-4 }) {
				t.Fatalf("seed %d: day %g is no corner", seed, mark)
			}
		}
	}
}

// A chord of a parabola is off by two thirds of its sagitta on average, and a least-squares line by nothing.
func TestThinningLeavesNoBiasInABend(t *testing.T) {
	var record seepage.History
	for day := range 1001 {
		record = append(record, seepage.Sample{Time: float64(day), Value: 1e-5 * float64(day*(day+1000))})
	}
	line, bias := stepping.Thin(record, 0.01, 0, 1000), 0.0
	for _, s := range record {
		bias += (line.At(s.Time) - s.Value) / float64(len(record))
	}
	if len(line) > 40 || math.Abs(bias) > 0.001 {
		t.Errorf("%d corners leave a bias of %g", len(line), bias)
	}
}

func TestThinningKeepsAZigzagAndARecordAsFineAsItsGrid(t *testing.T) {
	var record seepage.History
	for day := range 5000 {
		record = append(record, seepage.Sample{Time: float64(day), Value: float64(day % 2 * (5000 - day))})
	}
	for _, line := range []seepage.History{stepping.Thin(record, 0.1, 0, 5000), stepping.Thin(record, 1e4, 1, 5000), stepping.Thin(record, 0, 0, 5000)} {
		if !slices.Equal(line, record) {
			t.Errorf("the record has changed, to %d points", len(line))
		}
	}
}

func TestARepeatedStepIsCutOnlyWhereItFails(t *testing.T) {
	c, failed := stepping.Repeating([]float64{0.001, 0.5, 0.99, 1}), false
	var ends []float64
	for done := 0.0; done < 1; {
		to := c.Next(done, 1)
		if to == 0.5 && !failed {
			failed = c.CutBack(to-done, false)
			continue
		}
		c.Accept(to-done, done, 0, 1)
		done, ends = to, append(ends, to)
	}
	last := len(ends) - 3
	if ends[0] != 0.001 || ends[1] >= 0.5 || !slices.Equal(ends[last:], []float64{0.5, 0.99, 1}) {
		t.Errorf("the steps end at %v", ends)
	}
}
