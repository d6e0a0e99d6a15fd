package verdict

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/duncan"
	"github.com/talus-fem/talus/meshes"
)

const young, poisson = 2e7, 0.3

func sand(t *testing.T, dilation float64) materials.Law {
	t.Helper()
	law, err := materials.NewMohrCoulomb(materials.MohrCoulombParameters{Young: young, Poisson: poisson, Friction: 30, Dilation: dilation})
	if err != nil {
		t.Fatal(err)
	}
	return law
}

// square is two triangles of 2 m² at rest, before and after a coupled stage. All of it then fails by εd.
func square(t *testing.T) *history.Run {
	t.Helper()
	mesh, err := meshes.Grid(meshes.Point{}, meshes.Point{X: 2, Y: 2}, 1, 1, "fill")
	if err != nil {
		t.Fatal(err)
	}
	r := &history.Run{Model: &hm.Model{
		Mesh: mesh, Soils: []hm.Soil{{Name: "sand", Law: sand(t, 30), Strength: &criteria.Strength{Friction: 30}}},
		Stages: []hm.Stage{{Kind: hm.Initial, Stress: hm.StressState{Kind: hm.GravityStress}}, {Kind: hm.Coupled}},
	}}
	for stage := range r.Model.Stages {
		point := history.Point{Stress: [4]float32{5e4, 1e5, 5e4}, LocalFS: 1.5}
		point.Failing[criteria.ByDeviatoricStrain] = stage == 1
		r.Outcomes = append(r.Outcomes, hm.Outcome{Status: hm.Completed, Steps: 1})
		r.Rows = append(r.Rows, history.Row{Stage: stage, Areas: []criteria.Areas{{Total: 4}}})
		r.Frames = append(r.Frames, &history.Frame{
			Row: stage, Stage: stage, Active: []bool{true, true},
			PorePressure: make([]float32, len(mesh.Nodes)),
			Displacement: make([][2]float32, len(mesh.Nodes)), Points: slices.Repeat([]history.Point{point}, 6),
		})
	}
	return r
}

func stretch(r *history.Run, strain float64) {
	for node, at := range r.Model.Mesh.Nodes {
		r.LastFrame().Displacement[node][1] = float32(strain * at.Y)
	}
}

func changePoints(r *history.Run, count int, change func(*history.Point)) {
	for i := range count {
		change(&r.LastFrame().Points[i])
	}
}

func TestEachWarningHasItsOwnCause(t *testing.T) {
	if got := Assess(square(t), nil).Warnings; len(got) > 0 {
		t.Fatalf("warnings with no cause: %q", got)
	}
	for want, cause := range map[string]func(*history.Run){
		"dilated by 2 %": func(r *history.Run) { stretch(r, 0.02) },
		"It reaches “frame”": func(r *history.Run) {
			r.Model.Supports = []hm.Support{{Name: "frame", Edges: r.Model.Mesh.Outline()}}
			for node, at := range r.Model.Mesh.Nodes {
				r.LastFrame().Displacement[node][0] = float32(1e-3 * at.Y)
			}
			changePoints(r, 1, func(p *history.Point) { p.Yielded = true })

		},
		`The same holds for "clay".`: func(r *history.Run) { r.Outcomes[1].Notes = []string{`soil "sand" is odd`, `soil "clay" is odd`} },
		"against uplift is 0.50":     func(r *history.Run) { r.Last().Uplift = history.Uplift{Measured: true, Factor: 0.5} },
		"εd reaches 40 %":            func(r *history.Run) { r.Last().MaxDeviatoricStrain = 0.4 },
		"balances only to 3e−5":      func(r *history.Run) { r.Outcomes[1].Water.Error = 3e-5 },
		"A note.": func(r *history.Run) {
			r.Outcomes[0].Notes, r.Outcomes[1].Notes = []string{"a note"}, []string{"a note"}
		},
		"2 m² of soil has lost": func(r *history.Run) {
			changePoints(r, 3, func(p *history.Point) { p.Stress = [4]float32{} })
		},
		"Over 2 m² the local FS": func(r *history.Run) { changePoints(r, 3, func(p *history.Point) { p.LocalFS = 0.6 }) },
	} {
		r := square(t)
		cause(r)
		if got := Assess(r, nil).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want one warning with %q", got, want)
		}
	}
}

func TestElasticSwellingIsNotDilation(t *testing.T) {
	const strain = 0.003
	const unloading = strain * young / (3 * (1 - 2*poisson)) // the swelling times the bulk modulus
	r := square(t)
	stretch(r, strain)
	if gather(r, nil).dilation() == "" {
		t.Fatal("the same expansion under a constant stress is not called dilation")
	}
	changePoints(r, 6, func(p *history.Point) { p.Stress = [4]float32{5e4 - unloading, 1e5 - unloading, 5e4 - unloading} })
	if got := gather(r, nil).dilation(); got != "" {
		t.Error(got)
	}
}

func TestALawThatNeverDilatesGetsNoWarningOfIt(t *testing.T) {
	if mayDilate(&duncan.Law{}) || mayDilate(sand(t, 0)) || !mayDilate(sand(t, 5)) {
		t.Error("only the sand with a dilation angle can dilate")
	}
}

func TestStepsWithNoMeasureOfUpliftAreToldOf(t *testing.T) {
	r := square(t)
	r.Rows = slices.Insert(r.Rows, 1, r.Rows[1])
	r.LastFrame().Row = 2
	if f := Assess(r, nil); f.Verdict != Stable || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], "earlier release") {
		t.Errorf("%s, %q", f.Verdict, f.Warnings)
	}
}

// deform gives the last frame a uniform strain, at which all the soil has yielded.
func deform(r *history.Run, compression, shear float64) {
	for node, at := range r.Model.Mesh.Nodes {
		r.LastFrame().Displacement[node] = [2]float32{float32(shear * at.Y), float32(-compression * at.Y)}
	}
	changePoints(r, 6, func(p *history.Point) { p.Yielded = true })
}

func TestCompressionIsNotSlidingEvenInSoilThatYields(t *testing.T) {
	r := square(t)
	deform(r, 0.15, 0)
	if f := Assess(r, nil); f.Verdict != Stable {
		t.Errorf("one-dimensional compression: %s. %s", f.Verdict, f.Headline)
	}
	deform(r, 0, 0.15)
	if f := Assess(r, nil); f.Verdict != Unstable || math.Abs(f.Failure.Slip-0.3) > 1e-6 {
		t.Errorf("simple shear: %s, %+v", f.Verdict, f.Failure)
	}
}

func TestASlideStillCountsWhenALaterStageResetsIt(t *testing.T) {
	r, later := square(t), square(t)
	deform(r, 0, 0.15)
	r.Model.Stages = append(r.Model.Stages, hm.Stage{Kind: hm.Coupled, ResetDisplacement: true})
	later.LastFrame().Row, later.LastFrame().Stage, later.Last().Stage = 2, 2, 2
	r.Outcomes, r.Rows, r.Frames = append(r.Outcomes, r.Outcomes[1]), append(r.Rows, *later.Last()), append(r.Frames, later.LastFrame())
	if f := Assess(r, nil); f.Verdict != Unstable || f.Failure.Stage != 1 {
		t.Errorf("%s, %+v", f.Verdict, f.Failure)
	}
}
