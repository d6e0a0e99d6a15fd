package hm

import (
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/materials"
)

// plasticStrain names the accumulated equivalent plastic strain, Σ√(⅔ de^p:de^p).
const plasticStrain = "plastic_strain"

// Variables names the rows of Step.Internal: the internal variables of the soils'
// laws, apart from those whose names begin with an underscore. Laws that use one
// name share a row. A law that is a materials.Yielder also has "plastic_strain",
// the accumulated equivalent deviatoric plastic strain, unless it keeps its own.
func (m *Model) Variables() (names []string) {
	if !m.HasStress() {
		return nil
	}
	for _, soil := range m.AllSoils() {
		if soil.Law == nil {
			continue
		}
		own := soil.Law.Variables()
		if _, yields := soil.Law.(materials.Yielder); yields {
			own = append([]string{plasticStrain}, own...)
		}
		for _, name := range own {
			if !strings.HasPrefix(name, "_") && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// pointHistory is what a Gauss point carries from step to step, besides its material state.
type pointHistory struct {
	strain        materials.Strain
	flux          [2]float64
	firstFailed   [criteria.Count]float64
	plasticStrain float64
	yielded       bool
}

func (h *pointHistory) resetStrain() { h.strain, h.plasticStrain = materials.Strain{}, 0 }

// pointRecorder follows the Gauss points through a run, and writes them to a Step.
type pointRecorder struct {
	section    *section
	step       *Step
	limits     criteria.Limits
	history    []pointHistory
	largest    []float64 // by triangle: the greatest norm of the last step's strain increments
	rows       [][]int   // by zone, then by the law's variable: its row in Step.Internal, or −1
	plasticRow int
}

func newPointRecorder(s *section, step *Step) *pointRecorder {
	variables := s.model.Variables()
	r := &pointRecorder{
		section: s, step: step, limits: s.model.Criteria.WithDefaults(), plasticRow: slices.Index(variables, plasticStrain),
		history: make([]pointHistory, len(step.Points)), largest: make([]float64, len(s.triangles)),
	}
	r.findRows()
	for t := range s.triangles {
		r.clearHistory(t)
	}
	return r
}

// findRows sets rows for the section's present soils.
func (r *pointRecorder) findRows() {
	m := r.section.model
	variables := m.Variables()
	r.rows = make([][]int, len(m.Soils))
	for z, soil := range m.Soils {
		if soil.Law != nil {
			for _, name := range soil.Law.Variables() {
				r.rows[z] = append(r.rows[z], slices.Index(variables, name))
			}
		}
	}
}

func (r *pointRecorder) clearHistory(t int) {
	for g := range elements.Points {
		i := elements.Points*t + g
		r.step.Points[i] = PointState{At: r.section.gaussPoint(t, g), Area: r.section.triangles[t].PointArea(g), Criteria: criteria.NewPoint()}
		r.history[i] = pointHistory{firstFailed: r.step.Points[i].Criteria.FirstFailed}
		for _, row := range r.step.Internal {
			row[i] = 0
		}
	}
}

// advance records the step from the converged state to the trial, whose material states count only if it computed stresses.
func (r *pointRecorder) advance(u *solution, stresses bool) {
	s, before, now := r.section, u.Converged.Points, u.Converged.Points
	if stresses {
		now = u.Trial.Points
	}
	negligible, hasStress, pressures := r.takeIncrements(u), s.model.HasStress(), s.dofs.Pressures(u.Trial.Nodal)
	s.eachTriangle(func(t int) {
		var pressure, saturation [elements.Points]float64
		s.seepage.Pores(t, pressures, u.dry, &pressure, &saturation)
		soil, rows := s.soilOf(t), r.rows[s.model.Mesh.Triangles[t].Zone]
		for g := range elements.Points {
			i := elements.Points*t + g
			point, h := &r.step.Points[i], &r.history[i]
			point.PorePressure, point.Saturation = pressure[g], saturation[g]
			point.Flux = h.flux
			if !hasStress {
				continue
			}
			o := criteria.Observation{
				Time: u.time, OldStress: before[i].Stress, OldStrain: h.strain,
				Stress: now[i].Stress, Strain: h.strain.Add(point.Strain),
				PoreStress: point.Saturation * point.PorePressure,
				Strength:   soil.Strength, TotalStrength: soil.TotalStrength,
				Stiffness: s.triangles[t].Modulus(), Negligible: negligible,
			}
			point.Criteria.FirstFailed = h.firstFailed
			point.Criteria.Update(&o, r.limits)
			h.strain, h.firstFailed = o.Strain, point.Criteria.FirstFailed
			r.recordYield(s.laws[t], i, before[i], now[i])
			point.Stress, point.Strain, point.Yielded = o.Stress, o.Strain, h.yielded
			for v, row := range rows {
				if row >= 0 {
					r.step.Internal[row][i] = now[i].Internal[v]
				}
			}
		}
	})
}

// takeIncrements finds the strain increments of the trial state, and returns the norm
// below which one is too small for its second-order work to mean anything. The increments
// wait in the Strain of the Step's points, until advance puts the total strains there.
func (r *pointRecorder) takeIncrements(u *solution) (negligible float64) {
	const negligibleShare, negligibleStrain = 1e-4, 1e-8 // of the step's largest increment, and in any step
	s := r.section
	if !s.model.HasStress() {
		return 0
	}
	s.eachTriangle(func(t int) {
		displacements := s.triangles[t].Displacements(u.Trial.Nodal, u.Converged.Nodal)
		r.largest[t] = 0
		for g := range elements.Points {
			increment := s.triangles[t].Strain(g, &displacements)
			r.step.Points[elements.Points*t+g].Strain, r.largest[t] = increment, max(r.largest[t], increment.Norm())
		}
	})
	negligible = negligibleStrain
	for _, t := range s.domain.Triangles {
		negligible = max(negligible, negligibleShare*r.largest[t])
	}
	return negligible
}

// recordYield notes whether Gauss point i yielded between two states, and by how much.
func (r *pointRecorder) recordYield(law materials.Law, i int, before, now materials.State) {
	h := &r.history[i]
	yielder, ok := law.(materials.Yielder)
	if !ok {
		h.yielded = h.yielded || !materials.NeverYields(law) && r.step.Points[i].Criteria.Failing[criteria.ByLocalFS]
		return
	}
	if yielder.Yields(before, now) {
		shear := (law.Elastic(before)[materials.XY][materials.XY] + law.Elastic(now)[materials.XY][materials.XY]) / 2
		h.yielded = true
		h.plasticStrain += equivalentPlasticStrain(r.step.Points[i].Strain, now.Stress.Sub(before.Stress), shear)
	}
	r.step.Internal[r.plasticRow][i] = h.plasticStrain
}

// equivalentPlasticStrain returns √(⅔ e:e) of the deviatoric strain that a change of stress does not explain in isotropic elastic soil.
func equivalentPlasticStrain(strain materials.Strain, stress materials.Stress, shearModulus float64) float64 {
	for c := range 3 {
		strain[c] -= stress[c] / (2 * shearModulus)
	}
	strain[materials.XY] -= stress[materials.XY] / shearModulus
	return math.Sqrt(2.0/3) * criteria.StrainInvariant(strain)
}
