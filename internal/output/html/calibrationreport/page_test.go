package calibrationreport

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/assess/calibration"
	"github.com/talus-fem/talus/internal/output/results"
)

func fixture() *calibration.Result {
	return &calibration.Result{
		Scenario: "base", HoldOut: 3.5, Status: calibration.Fitted, Headline: "It fits.", Iterations: 1,
		Parameters: []calibration.Parameter{
			{Key: "soil.a.young", TypedUnit: "MPa", TypedSize: 1e6, Start: 1e7, Min: 1e6, Max: 1e8, Value: 2e7, Low: 1.5e7, High: 2.5e7, Determined: true},
			{Key: "soil.a.poisson", TypedSize: 1, Start: 0.3, Min: 0.1, Max: 0.4, Value: 0.3, Low: 0.1, High: 0.4, Reason: "It has no influence."},
			{Key: "soil.a.friction", TypedSize: 1, Start: 30, Min: 20, Max: 35, Value: 35, Low: 33, High: 35, Determined: true, Bound: "upper"},
		},
		Correlation: [][]float64{{1, 0, -0.95}, {0, 1, 0}, {-0.95, 0, 1}},
		Instruments: []calibration.Instrument{{
			Name: "<P1>", Kind: "piezometer", Unit: "m", Quantity: "piezometric level", Error: 0.1, Effective: 2,
			Times: []float64{1, 2, 3, 4}, Measured: []float64{10, 111, 12, 13}, Before: []float64{9, 9, 9, math.NaN()}, After: []float64{10.1, 11, 11.9, 13.25},
			Uses: []calibration.Use{calibration.Used, calibration.Discounted, calibration.Used, calibration.HeldOut},
		}},
		Trials: []calibration.Trial{{Number: 1, Values: []float64{1e7, 0.3, 30}}, {Number: 2, Values: []float64{1e6, 0.3, 20}, Problem: "it collapsed"}},
	}
}

func written(t *testing.T, r *calibration.Result) string {
	t.Helper()
	var page strings.Builder
	if err := Write(&page, &results.Run{Title: "Dam"}, r); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestThePageNamesWhatTheReadingsDoNotSettle(t *testing.T) {
	r := fixture()
	page := written(t, r)
	for _, want := range []string{"soil.a.young is 20 MPa, with a 95 % interval of 15 to 25 MPa", "soil.a.poisson is not determined", "It has no influence.",
		"soil.a.friction ended on its upper bound", "prediction", "&lt;P1&gt;", "it collapsed"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	r.Status = calibration.NotConverged
	if strings.Contains(written(t, r), "15 to 25") {
		t.Error("a search that did not converge is shown with an interval")
	}
}

func TestATypingErrorDoesNotFlattenAChart(t *testing.T) {
	r := fixture()
	series := comparison(r, &r.Instruments[0]).Series
	if last := series[len(series)-1]; last.Name != "discounted, off the scale" || slices.Max(last.Y) > 15 {
		t.Errorf("the reading of 111 m is drawn as %+v", last)
	}
	if row := misfits(r).Rows[0]; row[6].Text != "0.1" || row[9].Text != "0.25" {
		t.Errorf("the RMS is 0.1 m where fitted and 0.25 m where predicted; got %v", row)
	}
}
