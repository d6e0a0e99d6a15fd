//go:build linux || darwin

package frontal

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// strips returns the grids of about 10k, 100k and 500k unknowns.
func strips() []block { return []block{{nx: 70, ny: 15}, {nx: 220, ny: 50}, {nx: 490, ny: 112}} }

func (b block) name() string { return fmt.Sprintf("%dx%d", b.nx, b.ny) }

// seconds returns the processor time that work takes.
func seconds(work func()) float64 {
	now := func() int64 {
		var t unix.Timespec
		if err := unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &t); err != nil {
			panic(err)
		}
		return t.Nano()
	}
	start := now()
	work()
	return float64(now()-start) / 1e9
}

func elapsed(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

func refactor(b *testing.B, solver *Solver, s system) func() {
	return func() {
		if err := solver.Factor(s.fill, s.sizes); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkAgainstMUMPS reports how many times faster than MUMPS, at the best
// of its orderings, one thread refactorises and solves the strip load. MUMPS is
// given the assembled matrix; our time includes summing the elements. Every element is made unsymmetric.
func BenchmarkAgainstMUMPS(b *testing.B) { againstMUMPS(b, false) }

// BenchmarkAgainstMUMPSSymmetric is the same for the symmetric matrix, with MUMPS in its symmetric mode.
func BenchmarkAgainstMUMPSSymmetric(b *testing.B) { againstMUMPS(b, true) }

func againstMUMPS(b *testing.B, symmetric bool) {
	peer := buildPeer(b)
	for _, grid := range strips() {
		b.Run(grid.name(), func(b *testing.B) {
			if grid.nx > 220 {
				testenv.Long(b)
			}
			s := grid.assemble()
			if !symmetric {
				random := rand.New(rand.NewPCG(3, 4))
				s.each(func(_, _ int, v *float64) { *v *= 1 + 1e-8*random.Float64() })
			}
			peerFactor, peerSolve := runPeer(b, peer, s, symmetric)
			solver, x := factorised(b, s, 1), make([]float64, len(s.load))
			factor, solve := seconds(refactor(b, solver, s)), math.Inf(1)
			for b.Loop() {
				factor = min(factor, seconds(refactor(b, solver, s)))
				solve = min(solve, seconds(func() { solver.Solve(x, s.load) }))
			}
			b.ReportMetric(1e3*factor, "factor-ms")
			b.ReportMetric(peerFactor/factor, "factor-speedup")
			b.ReportMetric(1e3*solve, "solve-ms")
			b.ReportMetric(peerSolve/solve, "solve-speedup")
		})
	}
}

// BenchmarkThreads reports the gain from a second thread; it needs two idle cores.
func BenchmarkThreads(b *testing.B) {
	for _, grid := range strips() {
		b.Run(grid.name(), func(b *testing.B) {
			if grid.nx > 220 {
				testenv.Long(b)
			}
			s := grid.assemble()
			alone, paired := refactor(b, factorised(b, s, 1), s), refactor(b, factorised(b, s, 2), s)
			one, two := math.Inf(1), math.Inf(1)
			for b.Loop() {
				one, two = min(one, elapsed(alone)), min(two, elapsed(paired))
			}
			b.ReportMetric(one/two, "speedup")
		})
	}
}

// BenchmarkAnalyse reports the time of an analysis in factorisations. Its bytes
// per operation bound the solver's memory, since Factor allocates nothing.
func BenchmarkAnalyse(b *testing.B) {
	for _, grid := range append(strips(), block{nx: 700, ny: 158}) {
		b.Run(grid.name(), func(b *testing.B) {
			if grid.nx > 220 {
				testenv.Long(b)
			}
			s := grid.assemble()
			analyse, factor := math.Inf(1), math.Inf(1)
			b.ReportAllocs()
			for b.Loop() {
				var solver *Solver
				var err error
				analyse = min(analyse, seconds(func() { solver, err = Analyse(s.elements, s.places, 1) }))
				if err != nil {
					b.Fatal(err)
				}
				factor = min(factor, seconds(refactor(b, solver, s)), seconds(refactor(b, solver, s)))
			}
			b.ReportMetric(analyse/factor, "factorisations")
		})
	}
}

func buildPeer(b *testing.B) string {
	source, compiler := testenv.PeerDriver(b, "factor.c"), testenv.NeedProgram(b, "cc", "gcc", "clang")
	peer := filepath.Join(b.TempDir(), "factor")
	build := exec.CommandContext(b.Context(), compiler, "-O2", source, "-o", peer, "-lumfpack", "-ldmumps_seq", "-lmetis", "-lm")
	if out, err := build.CombinedOutput(); err != nil {
		b.Skipf("needs the MUMPS, SuiteSparse and METIS libraries: %v\n%s", err, out)
	}
	return peer
}

// runPeer returns MUMPS's least processor seconds over its orderings.
func runPeer(b *testing.B, peer string, s system, symmetric bool) (factor, solve float64) {
	file, repeats, orderings := writeMatrixMarket(b, s), 2+200_000/len(s.places), []string{"mumps"}
	if len(s.places) > 200_000 { // minimum degree has fallen far behind
		orderings = []string{"mumps-pord", "mumps-metis"}
	}
	var times [][][]byte
	for _, ordering := range orderings {
		run := exec.CommandContext(b.Context(), peer, file, strconv.Itoa(repeats), ordering)
		if symmetric {
			run.Args = append(run.Args, "symmetric")
		}
		run.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1")
		out, err := run.CombinedOutput()
		found := regexp.MustCompile(`factor \S+/(\S+) solve \S+/(\S+)`).FindAllSubmatch(out, -1)
		if err != nil || len(found) == 0 {
			b.Fatalf("the peer failed: %v\n%s", err, out)
		}
		b.Logf("%s", out)
		times = append(times, found...)
	}
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for _, line := range times {
		for i, text := range line[1:] {
			value, err := strconv.ParseFloat(string(text), 64)
			if err != nil {
				b.Fatal(err)
			}
			best[i] = min(best[i], value)
		}
	}
	return best[0], best[1]
}

func writeMatrixMarket(b *testing.B, s system) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "strip.mtx"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	n := len(s.places)
	a, out := Assemble(s.elements, n, s.fill), bufio.NewWriter(file)
	fmt.Fprintf(out, "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", n, n, a.NNZ())
	a.DoNonZero(func(i, j int, v float64) { fmt.Fprintln(out, i+1, j+1, v) })
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}
