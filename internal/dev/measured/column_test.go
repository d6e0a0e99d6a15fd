package measured

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/calibration/leastsq"
	"github.com/talus-fem/talus/internal/input/casereader"
)

// These are the stated properties of the column, in SI units.
const (
	height, porosity, waterWeight = 1.8, 0.425, 9810.0
	oedometric                    = 2 * 12.7e6 * (1 - 0.3) / (1 - 2*0.3)
	statedPermeability            = 1.8e-4
)

// waveTest is the amplitude ratios of one test, by rising depth.
type waveTest struct {
	set            string
	period         float64
	depths, ratios []float64
}

// amplitudes runs the column for some cycles, and returns the amplitude of the pore
// pressure in the last of them over that on the surface. The soil is linear, so the height of the wave has no effect.
func amplitudes(ctx context.Context, test waveTest, compressibility, permeability float64) ([]float64, error) {
	const cycles, steps, amplitude = 4, 64, 1.0
	var levels []string
	for i := 1; i <= cycles*steps; i++ {
		levels = append(levels, fmt.Sprintf(`["%g s", %.9f]`, test.period*float64(i)/steps, 5.2+amplitude*math.Sin(2*math.Pi*float64(i)/steps)))
	}
	set := []string{
		fmt.Sprintf("water.compressibility=%g 1/Pa", compressibility), fmt.Sprintf("soil.sand.permeability=%g m/s", permeability),
		fmt.Sprintf("stage.waves.duration=%g s", cycles*test.period), fmt.Sprintf("stage.waves.time_step=%g s", test.period/steps),
		"stage.waves.level.water=[" + strings.Join(levels, ",") + "]",
	}
	for i, depth := range test.depths {
		set = append(set, fmt.Sprintf("probe.p%d=[0.03, %g]", i, -depth))
	}
	c, err := casereader.ReadFile("testdata/column.toml", casereader.Options{Set: set})
	if err != nil {
		return nil, err
	}
	model, err := c.Scenarios[0].Build()
	if err != nil {
		return nil, err
	}
	model.Solver.Threads = 1
	harmonics, last := make([]complex128, len(test.depths)), 0.0
	outcomes, err := hm.Run(ctx, model, func(step *hm.Step) error {
		if cycle := step.Time / test.period; cycle > cycles-1+1e-9 {
			for i, probe := range step.Probes {
				harmonics[i] += cmplx.Rect(2*probe.PorePressure*(step.Time-last)/test.period, 2*math.Pi*cycle)
			}
		}
		last = step.Time
		return nil
	})
	if err != nil {
		return nil, err
	}
	if status := outcomes[1].Status; status != hm.Completed {
		return nil, fmt.Errorf("the waves ended as %s", status)
	}
	ratios := make([]float64, len(harmonics))
	for i, harmonic := range harmonics {
		ratios[i] = cmplx.Abs(harmonic) / (amplitude * waterWeight)
	}
	return ratios, nil
}

// exactAmplitudes is the periodic solution of one-dimensional poroelasticity.
func exactAmplitudes(test waveTest, compressibility, permeability float64) (ratios []float64) {
	storage := 1/oedometric + porosity*compressibility
	b := complex(1/oedometric/storage, 0)
	kappa := cmplx.Sqrt(complex(0, 2*math.Pi/test.period*waterWeight*storage/permeability))
	for _, depth := range test.depths {
		ratios = append(ratios, cmplx.Abs(b+(1-b)*cmplx.Cosh(kappa*complex(height-depth, 0))/cmplx.Cosh(kappa*height)))
	}
	return ratios
}

func rms(a, b []float64) float64 { return floats.Distance(a, b, 2) / math.Sqrt(float64(len(a))) }

func readWaveTests(t *testing.T, sand string) (tests []waveTest) {
	t.Helper()
	for _, row := range readRows(t, "liu-cyclic-column.csv") {
		if row[2] != sand {
			continue
		}
		if len(tests) == 0 || tests[len(tests)-1].set != row[1] {
			tests = append(tests, waveTest{set: row[1], period: number(t, row[3])})
		}
		test := &tests[len(tests)-1]
		test.depths, test.ratios = slices.Insert(test.depths, 0, number(t, row[5])), slices.Insert(test.ratios, 0, number(t, row[6]))
	}
	return tests
}

// The record holds amplitudes and no times, so it is given to the optimiser of talus calibrate
// directly, with depth in the place of time. The first test of each sand is fitted and the others are predicted.
func TestTheColumnOfLiu(t *testing.T) {
	for sand, saturation := range map[string]float64{"high saturation": 0.996, "low saturation": 0.951} {
		t.Run(sand, func(t *testing.T) {
			t.Parallel()
			tests := readWaveTests(t, sand)
			const absolutePressure = 152e3
			stated := 5e-10 + (1-saturation)/absolutePressure
			fit, err := leastsq.Fit(t.Context(), leastsq.Problem{
				Parameters: []leastsq.Parameter{
					{Name: "Cw", Start: stated, Lower: 5e-10, Upper: 1e-5, Log: true},
					{Name: "k", Start: statedPermeability, Lower: 1e-6, Upper: 1e-2, Log: true},
				},
				Series: []leastsq.Series{{Name: "a", Times: tests[0].depths, Observed: tests[0].ratios}},
				Model: func(ctx context.Context, batch []leastsq.Trial) (outcomes []leastsq.Outcome, _ error) {
					for _, trial := range batch {
						ratios, err := amplitudes(ctx, tests[0], trial.Values[0], trial.Values[1])
						outcomes = append(outcomes, leastsq.Outcome{Computed: [][]float64{ratios}, Err: err})
					}
					return outcomes, nil
				},
			})
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%s after %d trials: %+v, correlation %.3f", fit.Stop, fit.Trials, fit.Estimates, fit.Correlation[0][1])
			if fit.Stop != leastsq.Converged {
				t.Error(fit.Stop.Sentence())
			}
			for i, test := range tests {
				cw, k := fit.Estimates[0].Value, fit.Estimates[1].Value
				got, err := amplitudes(t.Context(), test, cw, k)
				if err != nil {
					t.Fatal(err)
				}
				before, after, inexact := rms(exactAmplitudes(test, stated, statedPermeability), test.ratios), rms(got, test.ratios), rms(got, exactAmplitudes(test, cw, k))
				t.Logf("test %s: RMS %.3f with the stated soil and %.3f calibrated; %.4f from the closed form", test.set, before, after, inexact)
				// The time steps must cost less than the readings' last digit. The bound on the fit is a regression test of the manual's figures.
				const lastDigit, fitted = 0.01, 0.02
				if inexact > lastDigit || i == 0 && after > fitted {
					t.Errorf("test %s is %.3f from the readings and %.3f from the closed form", test.set, after, inexact)
				}
			}
		})
	}
}
