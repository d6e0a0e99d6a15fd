package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// The shape of the opening figure, which shares the first screen with the verdict and the factors.
const (
	wideAspect = 4.0 // width over height, above which the figure takes the page's width
	maxBeside  = 5   // columns of a table that fits beside the figure
)

// lowestFactor is a scenario's least factor of any step or load case.
type lowestFactor struct {
	at       *verdict.Sample // nil if there is none
	settings *safety.Settings
	loadCase string // empty for the factor of a step
}

func lowestOf(s *results.Scenario) (low lowestFactor) {
	if found := minima(s); len(found) > 0 {
		low = lowestFactor{at: found[0], settings: s.Safety}
	}
	for _, c := range loadCases(s) {
		for _, m := range c.Margins {
			if m.Lowest != nil && m.Lowest.Value < low.value() {
				low = lowestFactor{m.Lowest, &c.Settings, c.Name}
			}
		}
	}
	return low
}

func (l lowestFactor) value() float64 {
	if l.at == nil {
		return math.Inf(1)
	}
	return l.at.Value
}

// governing returns the scenario with the worst verdict, and among those the lowest factor, and then the largest displacement.
func (r *report) governing(findings []verdict.Finding) (worst int) {
	severity := func(f verdict.Finding) int {
		if f.Verdict == verdict.Stable && tag(f).Tone == document.Caution {
			return 2
		}
		return map[verdict.Verdict]int{verdict.Stable: 1, verdict.Marginal: 3, verdict.ShallowFailure: 4, verdict.Unstable: 5}[f.Verdict]
	}
	for i, s := range r.run.Scenarios {
		other := r.run.Scenarios[worst]
		if cmp.Or(cmp.Compare(severity(findings[i]), severity(findings[worst])), cmp.Compare(lowestOf(other).value(), lowestOf(s).value()),
			cmp.Compare(largestDisplacement(s), largestDisplacement(other))) > 0 {
			worst = i
		}
	}
	return worst
}

// overview sets the figure of the governing scenario over the tables of factors, or beside one that is narrow.
func (r *report) overview(s *results.Scenario, findings []verdict.Finding) []document.Block {
	cases, scenarios := loadCaseSummary(where(r.run.Scenarios, hasLoadCases)), r.scenarioSummary(findings)
	hasStageFactors := slices.ContainsFunc(r.run.Scenarios, hasSafety)
	if !hasStageFactors && (len(findings) == 1 || len(findings) <= maxAbreast && !cases.IsEmpty()) {
		scenarios = document.Table{} // it would only repeat the verdicts
	}
	if s.Model == nil {
		return []document.Block{cases, scenarios}
	}
	own := *r
	own.drawn = where([]*results.Scenario{s}, func(s *results.Scenario) bool { return len(s.Frames) > 0 })
	own.view = viewOf([]*results.Scenario{s}).in(r.run.Units())
	own.view.columns = 1
	if own.view.width() < wideAspect*own.view.height() {
		own.view.columns = 2
	}
	picture := own.openingFigure(s)
	if own.view.columns == 2 && cases.IsEmpty() && !scenarios.IsEmpty() && len(scenarios.Columns()) <= maxBeside && !picture.IsEmpty() {
		picture.Columns = 1
		return []document.Block{document.Abreast(2, picture, scenarios)}
	}
	return []document.Block{picture, cases, scenarios}
}

// openingFigure draws the best evidence that a scenario has: a collapse, its lowest factor, its strain or its water.
func (r *report) openingFigure(s *results.Scenario) document.Figure {
	var blocks []document.Block
	low, title := lowestOf(s), ""
	inCase := words.Only(low.loadCase != "", ", in load case "+words.Quoted(low.loadCase))
	switch {
	case hasCollapseShape(s):
		blocks = r.figures("The mechanism of the collapse", "It is a shape only, and its size means nothing.",
			[]figure.Panel{r.collapsePanel(s)}, collapseScale().bar(undeformedKey()))
	case low.at != nil && hasMechanism(low.at):
		blocks, title = r.mechanismFigures([]mechanism{{s, low.at}}), "The mechanism with the lowest factor"+inCase
	case low.at != nil && len(low.at.Surface) > 0:
		found := slide{scenario: s, settings: low.settings, at: low.at, frame: r.frameOf(s, low.at), over: overZones, factors: []safety.Factor{*low.at.Factor}}
		blocks, title = r.slidesOver(overZones, "", []slide{found}), "The slip surface with the lowest factor"+inCase
	case len(s.Frames) > 0 && hasDeformed(s):
		blocks = r.lastFieldFigure(s, r.deviatoricStrain(), failingKey())
	case len(s.Frames) > 0 && hasWater(s):
		blocks = r.lastFieldFigure(s, r.porePressure(), phreaticKey())
	default:
		return document.Figure{}
	}
	picture, _ := blocks[0].(document.Figure)
	picture.Title = cmp.Or(title, picture.Title)
	if len(r.run.Scenarios) == 1 {
		picture.Panels[0].Name = ""
	}
	return picture
}

func (r *report) lastFieldFigure(s *results.Scenario, q field, key figure.Key) []document.Block {
	frame := lastFrame(s)
	d, sheet := r.drawField(s, frame, q)
	if q.atNode != nil {
		d.draw(sheet.contour(nodeValues(q, frame), 0), phreaticStyle())
	}
	return r.figures(q.name+" at the last converged state", "", []figure.Panel{d.panel(s.Name, moment(s, &s.History[frame.Row]))}, q.scale.bar(key))
}
