package casereader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/refine"
)

// Build meshes the section and returns the model, checked and ready to run.
// It may be called again, or on several scenarios at once. The error is InputErrors.
func (s *Scenario) Build() (*hm.Model, error) {
	p := s.plan
	if p.labOnly {
		return nil, InputErrors{p.doc.errorAt(path{"test"}, "the case has element tests, and no zones or stages", "run it with talus lab")}
	}
	mesh, refinements, err := p.geometry.mesh()
	if err != nil {
		return nil, p.geometry.meshErrors(err).sorted()
	}
	return s.buildOn(mesh, refinements)
}

func (s *Scenario) buildOn(mesh *meshes.Mesh, refinements []*refine.Refinement) (*hm.Model, error) {
	p := s.plan
	m := p.model
	m.Mesh = mesh
	errs := p.geometry.place(&m, refinements)
	if len(errs) == 0 {
		for _, f := range m.Check() {
			errs = append(errs, p.modelError(f))
		}
	}
	if len(errs) == 0 {
		for _, f := range append(seepageFaults(&m), safety.CheckAll(&m, s.Safety, s.LoadCases)...) {
			errs = append(errs, p.modelError(f))
		}
	}
	if len(errs) > 0 {
		return nil, errs.sorted()
	}
	return &m, nil
}

// Locate gives the file, line and key of a fault that the scenario's model shows only when it is run.
func (s *Scenario) Locate(f hm.Fault) error { return InputErrors{s.plan.modelError(f)} }

func (p *plan) modelError(f hm.Fault) InputError {
	if f.Field == "along" && p.geometry.lines[path{f.Part, f.Name}.String()].around != "" {
		f.Field = "around"
	}
	if key := p.doc.inheritedKey(f); key != nil {
		return p.doc.errorAt(key, fmt.Sprintf("%s (in load case %q, which inherits it)", p.doc.inMetres(f.Problem), f.Name), f.Remedy)
	}
	key := slices.DeleteFunc(path{f.Part, f.Name, f.Field}, func(part string) bool { return part == "" })
	if zone, ok := strings.CutPrefix(f.Field, "soil."); ok && f.Part == "stage" {
		key = path{f.Part, f.Name, "soil", zone}
	}
	return p.doc.errorAt(key, p.doc.inMetres(f.Problem), f.Remedy)
}
