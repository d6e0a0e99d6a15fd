package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
)

// cellOf returns the text and tag under a column's head, in the first table of some blocks that has that head.
func cellOf(t *testing.T, blocks []document.Block, head string, row int) string {
	t.Helper()
	for _, block := range blocks {
		if table, ok := block.(document.Table); ok && !table.IsEmpty() && slices.Contains(table.Head, head) {
			cell := table.At(row, slices.Index(table.Head, head))
			return strings.TrimSpace(cell.Text + " " + cell.Tag)
		}
	}
	t.Fatalf("no table has a column %q", head)
	return ""
}

func wantCells(t *testing.T, blocks []document.Block, row int, want map[string]string) {
	t.Helper()
	for head, text := range want {
		if got := cellOf(t, blocks, head, row); got != text {
			t.Errorf("%s is %q, want %q", head, got, text)
		}
	}
}

func TestTheSummaryOpensWithVerdictFigureAndFactors(t *testing.T) {
	// The factors of the second are 1.05, 0.95, 0.85, 0.95 and 1.05 on days 0 to 4.
	low := factored(changed(safe(), func(s *results.Scenario) { s.Name = "low" }), 0.85, 1.2)
	blocks := newReport(runOf(factored(safe(), 1.5, 1.2), low)).findingsSection().Blocks
	if cards, _ := blocks[0].(document.Grid); len(cards.Blocks) != 2 {
		t.Errorf("the summary opens with %T", blocks[0])
	}
	if f, _ := blocks[1].(document.Figure); len(f.Panels) != 1 || f.Panels[0].Name != "low" || !strings.Contains(f.Panels[0].Remark, "Bishop 0.850") {
		t.Error("the second block is not the surface with the lowest factor")
	}
	wantCells(t, blocks[2:3], 1, map[string]string{"Lowest factor": "0.850", "Found at": "day 2", "First below 1": "day 1"})
	wantCells(t, blocks[2:3], 0, map[string]string{"Lowest factor": "1.500", "First below 1": ""})

	blocks = newReport(runOf(reviewed(safe()))).findingsSection().Blocks
	wantCells(t, blocks[2:3], 0, map[string]string{"Load case": "quake <b>", "Required": "1.3", "Factor": "1.200 not met"})

	blocks = newReport(runOf(safe(), stopped(sliding(), hm.Collapsed, 3))).findingsSection().Blocks
	if f, _ := blocks[1].(document.Figure); !strings.Contains(f.Title, "collapse") {
		t.Errorf("a collapse opens with the figure %q", f.Title)
	}
}

func TestAWarningOfSeveralScenariosIsToldOnce(t *testing.T) {
	text := written(t, runOf(factored(safe(), 1.5, 1.2), factored(sliding(), 1.5, 1.2)))
	if n := strings.Count(text, "It &lt;misleads&gt;."); n != 1 {
		t.Errorf("it is told %d times", n)
	}
}

func TestAHeadlineIsNotCutInsideAName(t *testing.T) {
	if lead, rest := splitHeadline("It fails in “no. 2” at 1.5 m. It moves. It stops.", 20); lead != "It fails in “no. 2” at 1.5 m." || rest != "It moves. It stops." {
		t.Errorf("%q, %q", lead, rest)
	}
}

func TestTheTitleBlockIsTheUsersText(t *testing.T) {
	run := runOf(safe())
	if titleBlock(run) != nil {
		t.Error("a case that gives none has a title block")
	}
	run.Report.Project = "Dam <A>"
	wantText(t, written(t, run), "Dam &lt;A&gt;", "Checker")
}

// 1 kPa is 20.885 psf, 1 kN/m³ is 6.3659 pcf, and 1 m is 3.2808 ft.
func TestSoilsAndCracksFollowTheUnits(t *testing.T) {
	s := reviewed(safe())
	s.LoadCases[0].Crack = slip.TensionCrack{Auto: true}
	s.Model.Soils[0].DryUnitWeight = 20e3
	s.Inputs = []results.Setting{
		{Key: "soil.sand.young", Value: "20 MPa"}, {Key: "soil.sand.friction", Value: "30°"}, {Key: "soil.sand.cohesion", Value: "1 kPa"},
		{Key: "soil.sand.dilation", Value: "0°", Assumed: true}, {Key: "soil.sand.novel_limit", Value: "10 kPa"},
		{Key: "zone.fill.layer", Value: "fill", Assumed: true},
	}
	run := runOf(s)
	run.Source, run.Report.USCustomary = "[soil.sand]\nfriction = 30 # assumed\n[soil.other]\ncohesion = 0 # assumed\n", true
	r := newReport(run)
	wantCells(t, r.modelSection().Blocks, 0, map[string]string{
		"γ above water (pcf)": "127.3", "c′ (psf)": "20.89", "φ′ (°)": "30*", "ψ (°)": "0*", "E (ksf)": "417.7", "Other parameters": "novel limit 208.9 psf",
	})
	wantCells(t, r.stabilitySection().Blocks, 0, map[string]string{"Crack depth (ft)": "6.56"})
	wantCells(t, Inputs(run).Blocks, 5, map[string]string{"Value": "fill"})
	wantText(t, written(t, run), "16.4 / 13.7 kip/ft = 1.200", "lake goes to level 0 ft")
}
