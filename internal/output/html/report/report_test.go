package report

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/meshes"
)

// prose strips the page of its code and data.
func prose(html string) string {
	var b strings.Builder
	_, html, _ = strings.Cut(html, "</style>")
	for found := true; found; {
		var text string
		text, html, found = strings.Cut(html, "<script")
		b.WriteString(text)
		_, html, _ = strings.Cut(html, "</script>")
	}
	return b.String()
}

func wantText(t *testing.T, html string, texts ...string) {
	t.Helper()
	html = prose(html)
	for _, text := range texts {
		if !strings.Contains(html, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
	wantNoText(t, html, "NaN", "+Inf", "-Inf", "%!")
}

func wantNoText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("the page has %q", part)
		}
	}
}

func TestThePageShowsOnlyWhatBelongsToTheCase(t *testing.T) {
	water := []string{"Pore pressure (kPa)", "phreatic line", "Level of “lake”", "Flow into the soil"}
	stress := []string{"Deviatoric strain εd", "Second-order work", "Displacement (mm)", "magnified"}
	strength := []string{"Local FS"}
	for name, c := range map[string]struct {
		change       func(*results.Scenario)
		with, absent [][]string
	}{
		"coupled":     {func(*results.Scenario) {}, [][]string{water, stress, strength}, [][]string{{"total stress", "mechanism"}}},
		"dry":         {dry, [][]string{stress, strength, {"Share of “loading” done"}}, [][]string{water, {"Time ("}}},
		"flow only":   {flowOnly, [][]string{water}, [][]string{stress, strength, {"Support"}}},
		"no strength": {func(s *results.Scenario) { s.Model.Soils[0].Strength = nil }, [][]string{water, stress}, [][]string{strength}},
	} {
		t.Run(name, func(t *testing.T) {
			html := written(t, runOf(changed(safe(), c.change)))
			for _, texts := range c.with {
				wantText(t, html, texts...)
			}
			for _, texts := range c.absent {
				wantNoText(t, prose(html), texts...)
			}
		})
	}
}

func TestACollapseShowsItsMechanismEvenWithNoStep(t *testing.T) {
	for _, steps := range []int{0, 3} {
		wantText(t, written(t, runOf(stopped(safe(), hm.Collapsed, steps))), "Collapse mechanism", "not a converged state", "The reason.", "(3, 4)")
	}
}

func TestTheSectionPageNamesEveryPart(t *testing.T) {
	model := bank{cells: 2}.model()
	model.Loads = []hm.Load{{Name: "crane", Edges: model.Supports[0].Edges, Pressure: 5e4}}
	model.Regions = []hm.Region{{Name: "wedge", Outline: meshes.Polygon{{}, {X: 10}, {Y: 10}}}}
	run := runOf(&results.Scenario{Name: "base", Model: model, Inputs: []results.Setting{{Key: "mesh.size", Value: "3", Assumed: true}}})
	run.Source = "title = \"# assumed\"\nk0 = 0.5 # assumed from the density\n"
	var b bytes.Buffer
	if err := page.Write(&b, CheckDocument(run)); err != nil {
		t.Fatal(err)
	}
	wantText(t, b.String(), ">fill</text>", ">lake</text>", ">middle</text>", ">crane</text>", ">wedge</text>",
		"back", "32 six-node triangles", "50 kPa", ">assumed</span>", "lake goes to level 0 m")
	wantNoText(t, b.String(), "Summary")
	if n := strings.Count(b.String(), "<script"); n != 1 {
		t.Errorf("the page has %d scripts, want only the figures' tools", n)
	}
	if rows := declaredAssumptions(run.Source).Rows; len(rows) != 1 || rows[0][2].Text != "k0 = 0.5" {
		t.Errorf("assumptions: %v", rows)
	}
}

const markup = `</script></title></svg><img src=x onerror="console.error(1)"><!--'&`

// marked puts markup in every text that a user can choose.
func marked() *results.Run {
	s := stopped(sliding(), hm.Collapsed, 8)
	model := s.Model
	for _, text := range []*string{
		&s.Name, &model.Mesh.Zones[0], &model.Soils[0].Name, &model.Supports[0].Name, &model.Boundaries[0].Name, &model.Probes[0].Name,
		&model.Stages[0].Name, &model.Stages[1].Name, &model.Stages[1].Changes[0].Name, &s.Outcomes[1].Reason,
	} {
		*text = markup
	}
	s.Outcomes[0].Notes = []string{markup}
	s.Settings = []results.Setting{{Key: markup, Value: markup}}
	s.Inputs = s.Settings
	return &results.Run{Title: markup, File: markup, Source: markup + "# assumed " + markup, Version: markup,
		Overrides: []string{markup}, Notices: []string{markup}, Scenarios: []*results.Scenario{safe(), s}}
}

func TestUsersTextStaysText(t *testing.T) {
	html := written(t, marked())
	wantNoText(t, html, "<img", "<!--", `onerror="`)
	wantText(t, html, "&lt;img src=x")
}

func TestThePageNeedsNoOtherFile(t *testing.T) {
	// The namespace of SVG is a name, which no browser fetches.
	html := strings.ReplaceAll(written(t, runOf(safe(), sliding())), "http://www.w3.org/2000/svg", "")
	if found := regexp.MustCompile(`https?://|\bsrc=|href="[^#d]|url\([^#]|@import`).FindString(html); found != "" {
		t.Errorf("the page refers outside itself: %s", found)
	}
}

func TestThePageIsBounded(t *testing.T) {
	copies := func(s *results.Scenario, n int) *results.Run {
		run := runOf()
		for i := range n {
			twin := *s
			twin.Name = fmt.Sprint("scenario ", i)
			run.Scenarios = append(run.Scenarios, &twin)
		}
		return run
	}
	noisy := bank{cells: 70, steps: 1, reach: 0.5, failed: 10}.scenario()
	random := rand.New(rand.NewPCG(1, 2))
	for i := range lastFrame(noisy).Points {
		p := &lastFrame(noisy).Points[i]
		p.SecondOrderWork = 2*random.Float32() - 1
		p.Failing[criteria.BySecondOrderWork] = p.SecondOrderWork < 0
	}
	for name, run := range map[string]*results.Run{
		"many frames":    copies(bank{cells: 18, steps: 48, reach: 0.5, failed: 10}.scenario(), 2),
		"many scenarios": copies(sliding(), 300),
		"a noisy mesh":   copies(noisy, 3),
	} {
		if size := len(written(t, run)); size > 10e6 {
			t.Errorf("%s: %d bytes", name, size)
		}
	}
}

func TestEveryScaleRisesAndHasAColourForEachBand(t *testing.T) {
	for _, reach := range []float64{0, 1e-9, 0.5, 300} {
		r := newReport(runOf(bank{cells: 2, steps: 2, reach: reach}.scenario()))
		for _, q := range append(r.criteria(), r.porePressure(), r.displacement()) {
			breaks := q.scale.Breaks
			if !slices.IsSorted(breaks) || len(slices.Compact(slices.Clone(breaks))) != len(breaks) ||
				len(q.scale.Colours) != len(breaks)+1 || len(q.scale.labels) != len(breaks) {
				t.Errorf("%s: %+v", q.name, q.scale)
			}
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	s := bank{cells: 18, steps: 32, reach: 0.5, failed: 10}.scenario() // 2,592 triangles
	for b.Loop() {
		if err := Write(io.Discard, runOf(s, s)); err != nil {
			b.Fatal(err)
		}
	}
}
