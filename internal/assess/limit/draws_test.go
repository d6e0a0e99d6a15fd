package limit

import (
	"math"
	"strings"
	"testing"
)

func TestDrawsAreJudgedByTheirOrderStatistics(t *testing.T) {
	order := Order{Duration: Day, Until: wholeRun}
	safe := func(factor float64) *Trial {
		return &Trial{Order: order, Kept: wholeRun, Lost: never, Worst: Reading{Factor: factor}}
	}
	failing := func(place float64) *Trial {
		return &Trial{Order: order, Kept: place, Lost: place, Failure: "it slides"}
	}
	draws := []*Trial{failing(0.3), safe(1.5), Unjudged(order, "the solver failed"), safe(1.4), failing(0.6)}
	for _, c := range []struct {
		needed int
		want   [3]Verdict // at 0.2, at 0.5 and to the end
	}{
		{2, [3]Verdict{Safe, Safe, Safe}},
		{3, [3]Verdict{Safe, Safe, Unknown}},
		{4, [3]Verdict{Safe, Unknown, Unsafe}},
		{5, [3]Verdict{Unknown, Unsafe, Unsafe}},
	} {
		all := combine(draws, c.needed)
		got := [3]Verdict{all.At(Depth{place: 0.2}), all.At(Depth{place: 0.5}), all.At(Depth{place: wholeRun})}
		if got != c.want || all.SafeDraws != 2 {
			t.Errorf("%d needed: %v with %d safe draws, want %v with 2", c.needed, got, all.SafeDraws, c.want)
		}
	}
	if all := combine(draws, 2); all.Worst.Factor != 1.4 || len(all.Warnings) != 1 {
		t.Errorf("the second best draw has a factor of 1.4, and one draw has no verdict; got %+v", all)
	}
}

// Draw i of 20 is safe from 10 i days on, so 95 % of them are from 190 days on.
func TestTheLimitOfAShareIsTheQuantileOfTheLimits(t *testing.T) {
	s := &Study{Options: Options{Share: 0.95}, draws: make([]*Study, 20)}
	answers, _ := Search(Range{Day, 1000 * Day, FinestPrecision}, []Depth{{place: wholeRun}}, func(orders []Order) (done []*Trial) {
		for _, order := range orders {
			var trials []*Trial
			for i := range s.draws {
				trial := &Trial{Order: order, Kept: wholeRun, Lost: never}
				if order.Duration < 10*float64(i+1)*Day {
					trial.Kept, trial.Lost = 0.5, 0.5
				}
				trials = append(trials, trial)
			}
			done = append(done, combine(trials, s.needed()))
		}
		return done
	})
	if days := answers[0].Safe.Duration / Day; answers[0].Status != Found || days < 190 || days > 190*(1+FinestPrecision) {
		t.Errorf("%s at %g d, want 190 d", answers[0].Status, days)
	}
	s.Options.Share = 1
	if want := number(math.Round(1000*math.Pow(0.025, 1.0/20)) / 10); !strings.Contains(s.shareNote(), want+" %") {
		t.Errorf("20 safe draws of 20 show %s %%, but: %s", want, s.shareNote())
	}
}
