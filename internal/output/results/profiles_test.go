package results

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
)

// Under 100 kPa vertically and 70 kPa horizontally, p′ = 80, q = 30, s′ = 85 and t = 15 kPa.
// The ellipse through that stress has pc = p′ + q²/(M² p′) = 91.25 kPa, which the ratio of 1.5 enlarges.
func TestProbesAndProfilesGiveStressPathsAndInternalVariables(t *testing.T) {
	text := strings.Replace(oedometer, `vertical_stress = "100 kPa"`, `vertical_stress = "100 kPa", k0 = 0.7`, 1)
	s := scenarioOf(t, text+"profile.across.along = [[0, 0.3], [2, 0.3]]\n")
	_, err := hm.Run(t.Context(), s.Model, func(step *hm.Step) error {
		s.Record(step, MaxFrames)
		return nil
	})
	must(t, err)
	columns, profile := s.Quantities().Columns(), profileRows(s, s.Model.Profiles[0])
	history := [][]string{historyHeading(columns), historyCells(s, columns, &s.History[0])}
	for key, want := range map[string]float64{"p_effective_kpa": 80, "q_kpa": 30, "s_effective_kpa": 85, "t_kpa": 15, "preconsolidation_kpa": 1.5 * 91.25, "plastic_strain": 0} {
		for column, rows := range map[string][][]string{key: profile, "probe.middle." + key: history} {
			i := slices.Index(rows[0], column)
			if i < 0 || len(rows) < 2 {
				t.Fatalf("%s is not in %q", column, rows)
			}
			for _, row := range rows[1:] {
				if got, err := strconv.ParseFloat(row[i], 64); err != nil || math.Abs(got-want) > 1e-3 {
					t.Errorf("%s is %q, want %v", column, row[i], want)
				}
			}
		}
	}
}
