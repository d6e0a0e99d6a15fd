package limit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/results"
)

// Options is what the user adds to a case.
type Options struct {
	Range
	Stage, Pool string // empty where only one fits
	Depths      int
	Share       float64 // of the draws of [sample] that must keep the margin; 0 to take the medians

	Required     float64         // 0 for the case's own
	Methods      []safety.Method // nil for the case's own
	Displacement *float64        // m, the most allowed; nil for any
	Area         *float64        // m² of the εd zone, the most allowed; nil for any
	In           string          // the zone or region of Area; empty for the whole section
}

// Study is the search in one scenario.
type Study struct {
	Scenario *results.Scenario
	Options  Options
	Safety   safety.Settings // no methods where no factor is required
	Fall     Fall
	Depths   []Depth

	Answers []Answer // by Depths
	Trials  []*Trial

	areas []int    // indices into Step.Areas whose sum is limited
	draws []*Study // nil unless a share of them must keep the margin
}

// NewStudy checks the options against a scenario. Its errors are bad input.
func NewStudy(scenario *results.Scenario, o Options) (*Study, error) {
	fall, err := findFall(scenario.Model, o.Stage, o.Pool)
	if err != nil {
		return nil, err
	}
	s := &Study{Scenario: scenario, Options: o, Fall: fall}
	if err := errors.Join(s.chooseFactor(), s.chooseDeformation()); err != nil {
		return nil, err
	}
	if s.endsOnly() {
		o.Depths = 1
	}
	s.Depths = fall.depths(o.Depths)
	return s, nil
}

// Stage returns the stage whose duration is sought.
func (s *Study) Stage() *hm.Stage { return &s.Scenario.Model.Stages[s.Fall.Stage] }

// Full returns the answer for the whole drawdown.
func (s *Study) Full() Answer { return s.Answers[len(s.Answers)-1] }

// SafeDepth returns how far the pool fell in a trial with the margin kept. It is
// not known for a trial that was cut short, or that could not be judged throughout.
func (s *Study) SafeDepth(t *Trial) (metres float64, known bool) {
	return s.Fall.depthBy(t.Kept), t.Problem == "" && (t.Kept == wholeRun || t.Failure != "")
}

func (s *Study) chooseFactor() error {
	o := s.Options
	if s.Scenario.Safety != nil {
		s.Safety = *s.Scenario.Safety
	}
	s.Safety.YieldAcceleration = false // no margin reads it
	s.Safety.Required = cmp.Or(o.Required, s.Safety.Required)
	switch {
	case s.Safety.Required == 0 && len(o.Methods) > 0:
		return errors.New("--method needs a factor to keep; give --required, or required under [safety]")
	case s.Safety.Required == 0 && o.Displacement == nil && o.Area == nil:
		return errors.New("there is no margin to keep; give required under [safety], --required, --max-displacement or --max-strained-area")
	case s.Safety.Required == 0:
		s.Safety = safety.Settings{}
		return nil
	case len(o.Methods) > 0:
		s.Safety.Methods = o.Methods
	case len(s.Safety.Methods) == 0:
		s.Safety.Methods = []safety.Method{safety.Bishop}
	}
	var faults []error
	for _, fault := range safety.Check(s.Scenario.Model, s.Safety) {
		faults = append(faults, fault)
	}
	return errors.Join(faults...)
}

func (s *Study) chooseDeformation() error {
	o, m := s.Options, s.Scenario.Model
	if (o.Displacement != nil || o.Area != nil) && s.Stage().Kind != hm.Coupled {
		return fmt.Errorf(`stage %q computes no displacement to limit; make it kind = "coupled", or keep a factor of safety alone`, s.Stage().Name)
	}
	names := slices.Clone(m.Mesh.Zones)
	for _, region := range m.Regions {
		names = append(names, region.Name)
	}
	for i, name := range names {
		if name == o.In || o.In == "" && i < len(m.Mesh.Zones) {
			s.areas = append(s.areas, i)
		}
	}
	if len(s.areas) == 0 {
		return fmt.Errorf("--in: there is no zone or region %q; choose from %s", o.In, strings.Join(names, ", "))
	}
	return nil
}

// endsOnly tells that a method gives no factor while the pool is on its way down.
func (s *Study) endsOnly() bool {
	return slices.ContainsFunc(s.Safety.Methods, safety.Method.AtStageEnds)
}

// Err tells of the depths that were left without an answer by the solver.
func (s *Study) Err() error {
	for _, a := range slices.Backward(s.Answers) {
		if a.Status != Undecided {
			continue
		}
		problem := ""
		for _, t := range s.Trials {
			if t.At(a.Depth) == Unknown && (a.Safe == nil || t.Duration < a.Safe.Duration) {
				problem = fmt.Sprintf("with a stage of %s d, %s", number(t.Duration/Day), t.Problem)
			}
		}
		return fmt.Errorf("scenario %q: no limit was found for a depth of %s m: %s", s.Scenario.Name, number(a.Depth.Metres), problem)
	}
	return nil
}
