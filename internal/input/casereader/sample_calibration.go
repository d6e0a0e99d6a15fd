package casereader

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/study/sample"
)

const maxCalibrationBytes = 20 << 20

// calibrationSummary is what a sample needs of the summary.json of talus calibrate.
type calibrationSummary struct {
	Status       string                        `json:"status"`
	Parameters   map[string]fittedKey          `json:"parameters"`
	Correlations map[string]map[string]float64 `json:"correlations"`
}

type fittedKey struct {
	Value      float64            `json:"value"`
	Low        float64            `json:"low"`
	High       float64            `json:"high"`
	Min        float64            `json:"min"`
	Max        float64            `json:"max"`
	Log        bool               `json:"log"`
	Determined bool               `json:"determined"`
	Bound      string             `json:"bound"`
	Unit       string             `json:"unit"`
	Sets       map[string]float64 `json:"sets"`
	TradeOff   *tradeOff          `json:"trade_off"`
}

// loadCalibration reads the summary that v names, by itself or by its folder. It reports a failure and returns nil.
func loadCalibration(v value) *calibrationSummary {
	name, ok := v.text()
	if !ok {
		return nil
	}
	if !strings.HasSuffix(strings.ToLower(name), ".json") {
		name = strings.TrimRight(name, `/\`) + "/summary.json"
	}
	file := v.r.loadNamed(v, name, maxCalibrationBytes)
	if file == nil {
		return nil
	}
	var c calibrationSummary
	switch err := json.Unmarshal(file.data, &c); {
	case err != nil || len(c.Parameters) == 0:
		v.reject(fmt.Sprintf("%q is not the summary of a calibration", name), "name the result folder of talus calibrate")
		return nil
	case c.Status == "not-converged":
		v.reject("names a calibration that did not converge, so its intervals cannot be drawn from", "calibrate again, with a larger max_trials or from its calibrated.toml")
		return nil
	case c.Status != "fitted":
		v.warn("the calibration does not reproduce all its instruments", "the draws leave out that error of the model, so the spread of the results is too narrow")
	}
	return &c
}

// readCalibrated adds the fitted keys to the sample, except those that [sample] itself
// gives a distribution. It returns the correlations among them. admit tells whether a key may be drawn.
func (s *Study) readCalibrated(v value, admit func(path, value) bool) (pairs []sample.Pair) {
	if !v.given() {
		return nil
	}
	c := loadCalibration(v)
	if c == nil {
		return nil
	}
	own := slices.Clone(s.drawn)
	asFitted := map[string]*drawn{}
	for _, name := range slices.Sorted(maps.Keys(c.Parameters)) {
		d, ok := c.Parameters[name].drawn(name, v.at())
		switch {
		case !ok:
			v.reject(fmt.Sprintf("the calibration's entry for %q is damaged", name), "run talus calibrate again")
		case slices.ContainsFunc(own, func(other *drawn) bool { return other.key.overlaps(d.key) }):
			v.warn(name+" is not drawn as it was fitted", "[sample] gives it a distribution of its own")
		case admit(d.key, v):
			s.drawn, asFitted[name] = append(s.drawn, d), d
		}
	}
	leaders, followers := c.joinTradeOffs(asFitted, v)
	var correlated []string
	for _, name := range slices.Sorted(maps.Keys(asFitted)) {
		fitted := c.Parameters[name]
		switch {
		case slices.Contains(leaders, name):
			continue
		case slices.Contains(followers, name):
		case !fitted.Determined:
			v.warn("the readings did not determine "+name, fmt.Sprintf("it is drawn over its bounds, %s, apart from the other keys, so some draws may not fit the readings", fitted.span(fitted.Min, fitted.Max)))
			continue
		case fitted.Bound != "":
			v.warn(fmt.Sprintf("%s ended on its %s bound", name, fitted.Bound), "no draw goes beyond it, although the readings may")
		}
		for _, other := range correlated {
			rank := sample.RankOf(c.Correlations[name][other])
			pairs = append(pairs, sample.Pair{A: slices.Index(s.drawn, asFitted[other]), B: slices.Index(s.drawn, asFitted[name]), Rank: rank})
			s.Pairs = append(s.Pairs, Setting{Key: other + " and " + name, Value: rounded(rank, 3)})
		}
		correlated = append(correlated, name)
	}
	return pairs
}

func (k fittedKey) estimate() sample.Estimate {
	return sample.Estimate{Value: k.Value, Low: k.Low, High: k.High, Min: k.Min, Max: k.Max, Log: k.Log, Determined: k.Determined}
}

func (k fittedKey) span(low, high float64) string {
	return strings.TrimSpace(fmt.Sprintf("%s to %s %s", rounded(low, 4), rounded(high, 4), k.Unit))
}

func (k fittedKey) drawn(name string, at origin) (_ *drawn, ok bool) {
	key, ok := parsePath(name)
	if !ok || isMeta(key) || k.Min >= k.Max || !slices.IsSorted([]float64{k.Min, k.Low, k.Value, k.High, k.Max}) {
		return nil, false
	}
	d := &drawn{origin: at, key: key, unit: k.Unit, Variable: k.estimate().Variable(key.String())}
	d.typed = fmt.Sprintf("%s over its bounds, %s, since the calibration did not determine it", d.Shape, k.span(k.Min, k.Max))
	if k.Determined {
		d.typed = fmt.Sprintf("%s about the calibrated %s, with a 95 %% interval of %s", d.Shape, rounded(k.Value, 4), k.span(k.Low, k.High))
	}
	for _, name := range slices.Sorted(maps.Keys(k.Sets)) {
		part, ok := parsePath(name)
		if !ok || !part.overlaps(key) {
			return nil, false
		}
		d.parts = append(d.parts, scaledKey{part, k.Sets[name]})
	}
	return d, true
}
