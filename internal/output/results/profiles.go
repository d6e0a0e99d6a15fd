package results

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
)

// profilePattern matches the names of the profiles' files.
const profilePattern = "profile_*.csv"

var unsafeInFileName = regexp.MustCompile(`[^\pL\pN._-]+`)

func profileFiles(m *hm.Model) []string {
	if m == nil {
		return nil
	}
	var names []string
	for _, profile := range m.Profiles {
		names = append(names, profile.Name)
	}
	return filesNamed(profilePattern, names)
}

// filesNamed puts each name in the place of a pattern's star. The results are distinct even where case is ignored.
func filesNamed(pattern string, names []string) (files []string) {
	const longest = 48 // characters, of up to four bytes each
	taken := map[string]bool{}
	for _, given := range names {
		stem := fmt.Sprintf("%.*s", longest, unsafeInFileName.ReplaceAllString(given, "_"))
		name := stem
		for i := 2; taken[strings.ToLower(name)]; i++ {
			name = fmt.Sprintf("%s-%d", stem, i)
		}
		taken[strings.ToLower(name)] = true
		files = append(files, strings.Replace(pattern, "*", name, 1))
	}
	return files
}

func (w *Writer) writeProfiles() error {
	s := w.scenario
	for i, file := range profileFiles(s.Model) {
		if err := w.write(file, func(out io.Writer) error { return csv.NewWriter(out).WriteAll(profileRows(s, s.Model.Profiles[i])) }); err != nil {
			return err
		}
	}
	return nil
}

// profileColumn is a column of numbers in a profile's file.
type profileColumn struct {
	name string
	read func(*Frame, *seepage.Sample) float64 // in the unit that the name ends with
}

// profileRows returns the samples at the last converged step of each stage, under a heading.
func profileRows(s *Scenario, profile hm.Profile) [][]string {
	m, columns := s.Model, profileColumns(s)
	rows := [][]string{{"stage", "zone"}}
	for _, c := range columns {
		rows[0] = append(rows[0], c.name)
	}
	for stage := range m.Stages {
		frame := s.EndFrame(stage)
		if frame == nil {
			continue
		}
		for _, p := range seepage.Samples(m, frame, profile.Along) {
			row := []string{TextCell(m.Stages[stage].Name), TextCell(m.Mesh.Zones[p.Zone])}
			for _, c := range columns {
				row = append(row, NumberCell(c.read(frame, &p)))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func profileColumns(s *Scenario) []profileColumn {
	columns := []profileColumn{{"time_d", func(f *Frame, _ *seepage.Sample) float64 { return f.Time / words.Day }}}
	add := func(name string, read func(*seepage.Sample) float64) {
		columns = append(columns, profileColumn{name, func(_ *Frame, p *seepage.Sample) float64 { return read(p) }})
	}
	add("distance_m", func(p *seepage.Sample) float64 { return p.Distance })
	add("x_m", func(p *seepage.Sample) float64 { return p.At.X })
	add("y_m", func(p *seepage.Sample) float64 { return p.At.Y })
	add("pore_pressure_kpa", func(p *seepage.Sample) float64 { return p.PorePressure / quantity.Kilo })
	add("head_m", func(p *seepage.Sample) float64 { return p.Head })
	add("gradient_along", func(p *seepage.Sample) float64 { return p.GradientAlong })
	add("gradient", func(p *seepage.Sample) float64 { return p.Gradient })
	add("saturation", func(p *seepage.Sample) float64 { return p.Saturation })
	if !s.Model.HasStress() {
		return columns
	}
	for k, axis := range quantity.Vector.Components() {
		add("u"+axis+"_m", func(p *seepage.Sample) float64 { return p.Displacement[k] })
	}
	for k, component := range quantity.Tensor.Components() {
		add("effective_stress_"+component+"_kpa", func(p *seepage.Sample) float64 { return p.Stress[k] / quantity.Kilo })
	}
	for _, measure := range quantity.StressMeasures() {
		add(measure.Key+"_kpa", func(p *seepage.Sample) float64 { return measure.Of(quantity.StressPathOf(p.Stress)) / quantity.Kilo })
	}
	for _, q := range s.Quantities().Kept() {
		if q.InSoil == nil {
			continue
		}
		name := q.FileKey()
		for slices.ContainsFunc(columns, func(c profileColumn) bool { return c.name == name }) || name == "stage" {
			name = "law_" + name // a law chooses its own names, and must not hide a column by one
		}
		columns = append(columns, profileColumn{TextCell(name), func(f *Frame, p *seepage.Sample) float64 {
			values := f.Named[q.FileKey()]
			if values == nil || !q.InSoil(&s.Model.AtStage(f.Stage).Soils[p.Zone]) {
				return math.NaN()
			}
			first := 3 * p.Triangle
			return q.Unit.Convert((float64(values[first]) + float64(values[first+1]) + float64(values[first+2])) / 3)
		}})
	}
	return columns
}
