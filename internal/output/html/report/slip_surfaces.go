package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// backdrop is what slip surfaces are drawn over.
type backdrop int

const (
	overStrain backdrop = iota
	overPressure
	overZones
	overLocalFS
)

// slide is one state of a scenario with the critical surfaces found in it.
type slide struct {
	scenario *results.Scenario
	settings *safety.Settings
	at       *verdict.Sample
	frame    *results.Frame // nil if the state has no fields
	over     backdrop
	factors  []safety.Factor
}

// slidesOf returns the state of each method's lowest factor, less the methods
// that an earlier one shows. Then comes the last state, where strain has gathered most.
func (r *report) slidesOf(s *results.Scenario) (slides []slide) {
	for _, low := range minima(s) {
		shown := slices.ContainsFunc(slides, func(other slide) bool {
			return slices.ContainsFunc(other.factors, func(f safety.Factor) bool { return f.Method == low.Method })
		})
		if !shown && len(low.Surface) > 0 {
			slides = append(slides, r.slideAt(s, low))
		}
	}
	if !hasDeformed(s) {
		return slides
	}
	last := lastRow(s)
	if slices.ContainsFunc(slides, func(other slide) bool { return other.at.Row == last && other.over == overStrain }) {
		return slides
	}
	for i, f := range last.Factors {
		if f.Problem == "" && len(f.Surface) > 0 && !f.Method.NeedsStresses() {
			return append(slides, r.slideAt(s, &verdict.Sample{Factor: &last.Factors[i], Row: last, Stage: last.Stage}))
		}
	}
	return slides
}

func (r *report) slideAt(s *results.Scenario, at *verdict.Sample) slide {
	out, factors := slide{scenario: s, settings: s.Safety, at: at, frame: r.frameOf(s, at)}, s.AtCollapse
	if at.Row != nil {
		factors = at.Row.Factors
	}
	switch {
	case out.frame == nil:
		out.over = overZones
	case at.Method.NeedsStresses():
		out.over = overLocalFS
	case hasDeformed(s) && at.Row.MaxDeviatoricStrain > 0:
		out.over = overStrain
	case hasWater(s):
		out.over = overPressure
	default:
		out.over = overZones
	}
	for _, f := range factors {
		if f.Problem == "" && len(f.Surface) > 0 && f.Method.NeedsStresses() == at.Method.NeedsStresses() {
			out.factors = append(out.factors, f)
		}
	}
	return out
}

// stateOf names the state that a factor was found in, with the pool's level in the report's units.
func (r *report) stateOf(s *results.Scenario, at *verdict.Sample) string {
	recorded := s.Recorded()
	recorded.Units = r.run.Units()
	return verdict.SampleMoment(recorded, at)
}

// frameOf returns the fields of the state that a factor was found in, or nil.
func (r *report) frameOf(s *results.Scenario, at *verdict.Sample) *results.Frame {
	if i := slices.IndexFunc(s.Frames, func(f *results.Frame) bool { return &s.History[f.Row] == at.Row }); i >= 0 && slices.Contains(r.drawn, s) {
		return s.Frames[i]
	}
	return nil
}

func (r *report) slideFigures(scenarios []*results.Scenario) (figures []document.Block) {
	var slides []slide
	for _, s := range scenarios {
		slides = append(slides, r.slidesOf(s)...)
	}
	for over := range overLocalFS + 1 {
		if alike := slices.DeleteFunc(slices.Clone(slides), func(s slide) bool { return s.over != over }); len(alike) > 0 {
			own := *r
			own.view = viewOf(scenarios).abreast(len(alike)).in(r.run.Units())
			caption := words.Only(len(alike[0].scenario.History) > 1, "When the factor is lowest"+words.Only(over == overStrain, ", and at the last converged state")+".")
			figures = append(figures, own.slidesOver(over, caption, alike)...)
		}
	}
	return figures
}

func (r *report) slidesOver(over backdrop, caption string, slides []slide) []document.Block {
	q, title, keys := r.backdrop(over)
	if over == overZones {
		for _, each := range slides {
			for _, key := range r.soilKeys(each.scenario) {
				keys = withKey(keys, key)
			}
		}
	}
	var panels []figure.Panel
	for _, each := range slides {
		s := each.scenario
		d, remarks := r.drawBackdrop(each, q), []string{r.stateOf(s, each.at)}
		for _, f := range each.factors {
			d.draw(d.line(f.Surface...), figure.Style{Stroke: figure.White, Width: 3.8, Opacity: 0.85})
		}
		for _, f := range each.factors {
			d.draw(d.line(f.Surface...), surfaceStyle(f.Method))
			remarks = append(remarks, f.Method.ShortName()+" "+verdict.FactorText(&f, each.settings))
			keys = withKey(keys, figure.LineKey(words.Capital(f.Method.ShortName()), surfaceStyle(f.Method)))
		}
		d.markLoading(each)
		if each.showsPhreaticLine() {
			keys = withKey(keys, phreaticKey())
		}
		panels = append(panels, d.panel(s.Name, strings.Join(remarks, " · ")))
	}
	bar := legendOf(keys...)
	if over != overZones {
		bar = q.scale.bar(keys...)
	}
	return r.figures(title, caption, panels, bar)
}

func (r *report) backdrop(over backdrop) (q field, title string, keys []figure.Key) {
	switch over {
	case overStrain:
		return r.deviatoricStrain(), "Critical surfaces over the deviatoric strain", []figure.Key{failingKey()}
	case overPressure:
		return r.porePressure(), "Critical surfaces over the pore pressure", []figure.Key{phreaticKey()}
	case overLocalFS:
		q = r.factor(field{name: "Local FS", applies: hasStrength, criterion: criteria.ByLocalFS}, func(p *results.Point) float32 { return p.LocalFS })
		return q, "The critical surface through the computed stresses, over local FS", []figure.Key{failingKey()}
	case overZones:
	}
	return q, "Critical surfaces", nil
}

// soilNames lists the soils of the whole run, so that each has one colour in every scenario.
func (r *report) soilNames() (names []string) {
	for _, s := range where(r.run.Scenarios, func(s *results.Scenario) bool { return s.Model != nil }) {
		for _, soil := range s.Model.AllSoils() {
			if name := soil.Name; !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func (r *report) drawBackdrop(each slide, q field) *drawing {
	s := each.scenario
	if each.over != overZones {
		d, sheet := r.drawField(s, each.frame, q)
		if each.over == overPressure {
			d.draw(sheet.contour(nodeValues(q, each.frame), 0), phreaticStyle())
		}
		return d
	}
	d, mesh := newDrawing(r.view), s.Model.Mesh
	if hasWater(s) {
		d.water(freeWater(reservoirFaces(s.Model), levelsAt(s, each.at), r.view.visibleDisplacement()))
	}
	sheet := d.sheet(mesh, presentAt(s, each.at), mesh.Nodes)
	d.fillZones(sheet, r.soilColours(s.Model.AtStage(each.at.StateStage())))
	d.edges(sheet)
	if each.showsPhreaticLine() {
		d.draw(sheet.contour(nodeValues(r.porePressure(), each.frame), 0), phreaticStyle())
	}
	return d
}

// showsPhreaticLine tells whether the line is drawn over the zones.
func (s slide) showsPhreaticLine() bool {
	return s.over == overZones && s.frame != nil && hasWater(s.scenario)
}

// markLoading labels the tension crack and the earthquake of the least safe surface.
func (d *drawing) markLoading(each slide) {
	if len(each.factors) == 0 {
		return
	}
	f := slices.MinFunc(each.factors, func(a, b safety.Factor) int { return cmp.Compare(a.Value, b.Value) })
	head, arrow := f.Surface[0], "→"
	if f.Face == safety.Left {
		head, arrow = f.Surface[len(f.Surface)-1], "←"
	}
	if depth := crackDepth(&f, each.settings); depth > 0 {
		d.label(head, "crack, "+d.unit.Text(depth), "", false)
	}
	if each.settings.HasEarthquake() {
		middle := (f.Surface[0].X + f.Surface[len(f.Surface)-1].X) / 2
		d.label(meshes.Point{X: middle, Y: head.Y}, arrow+" "+seismicText(each.settings.Seismic), "", false)
	}
}

// crackDepth returns the depth in metres of the tension crack at the head of a critical surface, or 0 if it has none.
func crackDepth(f *safety.Factor, settings *safety.Settings) float64 {
	last := len(f.Surface) - 1
	if last < 1 || !settings.Crack.Auto && settings.Crack.Depth == 0 {
		return 0
	}
	head, below := f.Surface[0], f.Surface[1]
	if f.Face == safety.Left {
		head, below = f.Surface[last], f.Surface[last-1]
	}
	if head.X != below.X {
		return 0
	}
	return head.Y - below.Y
}

// crackText is the cell of a table for crackDepth. It is blank where no crack was asked for.
func crackText(f *safety.Factor, settings *safety.Settings, u words.Units) string {
	asked := settings.Crack.Auto || settings.Crack.Depth > 0
	return words.Only(asked && len(f.Surface) > 0, words.Number(u.Unit(words.OfLength).From(crackDepth(f, settings))))
}

func surfaceStyle(method safety.Method) figure.Style {
	colours := [...]string{"#111111", "#d1006f", "#007a4d", "#5b2c9f", "#8a4b00"}
	dashes := [...][]float64{nil, {6, 3}, {2, 2}, {10, 4}} // fewer than the colours, so that the pairs go on differing
	return stroke(colours[method.Ordinal()%len(colours)], 2, dashes[method.Ordinal()%len(dashes)]...)
}

// presentAt returns the triangles that a factor was found on.
func presentAt(s *results.Scenario, at *verdict.Sample) []bool {
	return s.Model.Active(at.StateStage())
}

// levelsAt returns the boundaries' values that a factor was found with.
func levelsAt(s *results.Scenario, at *verdict.Sample) []float64 {
	switch {
	case at.Row != nil:
		return at.Row.Values
	case len(s.History) > 0:
		return lastRow(s).Values
	}
	changes := s.Model.Stages[0].Changes
	levels := make([]float64, len(s.Model.Boundaries))
	for i, boundary := range s.Model.Boundaries {
		levels[i] = boundary.Value
		if k := slices.IndexFunc(changes, func(c hm.Change) bool { return c.Name == boundary.Name }); k >= 0 {
			levels[i] = changes[k].Target
		}
	}
	return levels
}
