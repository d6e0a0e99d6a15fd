package calibration

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/internal/assess/calibration/leastsq"
)

// TradeOff is a straight line, on the fitted scales, along which a key and its followers change without changing the fit.
type TradeOff struct {
	// Low and High are the key's values between which all stay within their bounds.
	Low       float64             `json:"low"`
	High      float64             `json:"high"`
	Followers map[string]Follower `json:"followers"`
}

// Follower is a key that makes up for a change of another.
type Follower struct {
	Slope float64 `json:"slope"`
	// Low and High are its 95 % interval while the other keeps its fitted value.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// tradeOffs returns, by key, the lines of collinear keys that a trial at each end confirms.
// The derivatives alone cannot tell a straight line from a curved one.
func (s *search) tradeOffs(ctx context.Context, keys []leastsq.Parameter, fit *leastsq.Result) ([]*TradeOff, error) {
	lines := make([]*TradeOff, len(keys))
	for leader := range keys {
		line, ends := lineOf(leader, keys, fit.Estimates)
		if line == nil {
			continue
		}
		var answers, due []*solved
		for _, values := range ends {
			answer, isNew := s.order(values, 0, false)
			answers = append(answers, answer)
			if isNew {
				due = append(due, answer)
			}
		}
		if err := s.solveAll(ctx, due); err != nil {
			return nil, err
		}
		if s.fitsAlike(answers[0], fit) && s.fitsAlike(answers[1], fit) {
			lines[leader] = line
		}
	}
	return lines, nil
}

// lineOf also returns the values of all keys at the line's ends. It is nil unless the key has followers that follow no other.
func lineOf(leader int, keys []leastsq.Parameter, estimates []leastsq.Estimate) (_ *TradeOff, ends [2][]float64) {
	if estimates[leader].Slopes == nil {
		return nil, ends
	}
	slopes := slices.Clone(estimates[leader].Slopes)
	slopes[leader] = 1
	line, back, forth := &TradeOff{Followers: map[string]Follower{}}, math.Inf(-1), math.Inf(1)
	for i, slope := range slopes {
		if slope == 0 {
			continue
		}
		key, e := keys[i], estimates[i]
		if i != leader {
			if len(e.With) > 1 {
				return nil, ends
			}
			line.Followers[key.Name] = Follower{slope, e.HeldLow, e.HeldHigh}
		}
		a, b := (key.Scale(key.Lower)-key.Scale(e.Value))/slope, (key.Scale(key.Upper)-key.Scale(e.Value))/slope
		back, forth = max(back, min(a, b)), min(forth, max(a, b))
	}
	for end, distance := range []float64{back, forth} {
		for i, key := range keys {
			x := key.Unscale(key.Scale(estimates[i].Value) + slopes[i]*distance)
			ends[end] = append(ends[end], min(max(x, key.Lower), key.Upper))
		}
	}
	line.Low, line.High = ends[0][leader], ends[1][leader]
	if line.Low >= line.High {
		return nil, ends
	}
	return line, ends
}

// fitsAlike tells whether a trial differs from the best by less than each instrument's error, in root mean square.
func (s *search) fitsAlike(answer *solved, fit *leastsq.Result) bool {
	o := s.outcome(answer)
	for i, computed := range o.Computed {
		if floats.Distance(computed, fit.Computed[i], 2) > fit.Series[i].Error*math.Sqrt(float64(len(computed))) {
			return false
		}
	}
	return o.Err == nil
}
