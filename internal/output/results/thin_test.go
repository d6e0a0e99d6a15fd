package results

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
)

// wander records and writes n steps of seeded noise, and shows each row to see.
func wander(t testing.TB, dir string, n int, see func(Row)) (*Scenario, *Writer) {
	s := block(t, 1, 1)
	s.Safety = &safety.Settings{Methods: []safety.Method{safety.Bishop}, Required: 1.01}
	s.Outcomes = []hm.Outcome{{Status: hm.Completed}, {Status: hm.Completed}, {Status: hm.Completed}}
	folder := open(t, dir)
	must(t, folder.Reset([]*Scenario{s}))
	writer, step, random := NewWriter(folder, s), knownStep(s.Model), rand.New(rand.NewPCG(1, 2))
	for i := range n + 1 {
		if i > 0 {
			half := n / 2
			step.Stage, step.Fraction, step.Time = 1+(i-1)/half, float64((i-1)%half+1)/float64(half), float64(i)
		}
		step.MaxDisplacement, step.Residual = random.Float64(), random.Float64()
		step.Areas[0].Failing[criteria.ByDeviatoricStrain] = max(0, float64(i-777)/1000)
		s.Record(step, MaxFrames)
		f := safety.Factor{Method: safety.Bishop, Value: 1 + random.Float64()}
		switch i {
		case 1235, 1301:
			f = safety.Factor{Method: safety.Bishop, Problem: "lost at " + strconv.Itoa(i)}
		case 2001:
			f.Warnings = []string{"Only once."}
		}
		s.History[len(s.History)-1].Factors = []safety.Factor{f}
		see(s.History[len(s.History)-1])
		must(t, writer.add(step))
	}
	must(t, writer.Close())
	return s, writer
}

func TestAThinnedHistoryTellsTheSame(t *testing.T) {
	var rows []Row
	dir := t.TempDir()
	s, _ := wander(t, dir, 10_000, func(r Row) { rows = append(rows, r) })
	if len(s.History) > FullRows+thinEvery || len(s.History) < spreadRows/2 {
		t.Errorf("%d rows", len(s.History))
	}
	whole := *s
	whole.History = rows
	var got, want, table bytes.Buffer
	must(t, errors.Join(WriteSummary(&got, &Run{Scenarios: []*Scenario{s}}), WriteSummary(&want, &Run{Scenarios: []*Scenario{&whole}}), WriteHistory(&table, &whole)))
	if got.String() != want.String() {
		t.Errorf("the summary is\n%s\nwant\n%s", &got, &want)
	}
	if text, _ := os.ReadFile(filepath.Join(dir, "base", historyFile)); string(text) != table.String() {
		t.Error("history.csv is not every row")
	}
	for _, frame := range s.Frames {
		if s.History[frame.Row].Time != frame.Time {
			t.Errorf("the frame of %v s has the row of %v s", frame.Time, s.History[frame.Row].Time)
		}
	}
	largest := slices.MaxFunc(rows, func(a, b Row) int { return int(math.Copysign(1, a.MaxDisplacement-b.MaxDisplacement)) })
	short := slices.IndexFunc(rows, func(r Row) bool { return r.Value(safety.Bishop, safety.Both) < 1.01 })
	for _, step := range []int{largest.Step, short, 778} {
		if !slices.ContainsFunc(s.History, func(r Row) bool { return r.Step == step }) {
			t.Errorf("step %d is gone", step)
		}
	}
}

// BenchmarkMemoryBySteps reports what a scenario and its writer hold after so many steps.
func BenchmarkMemoryBySteps(b *testing.B) {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / 1e6
	}
	for _, n := range []int{1000, 3000, 10_000, 100_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				before := live()
				s, writer := wander(b, b.TempDir(), n, func(Row) {})
				b.ReportMetric(live()-before, "MB-held")
				b.ReportMetric(float64(len(s.History)), "rows")
				runtime.KeepAlive(writer)
			}
		})
	}
}
