package casereader

import (
	"fmt"
	"maps"
	"slices"

	"github.com/talus-fem/talus/internal/assess/study/sample"
)

// tradeOff is the line along which a fitted key and its followers all fit the readings.
type tradeOff struct {
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
	Followers map[string]struct {
		Slope float64 `json:"slope"`
		Low   float64 `json:"low"`
		High  float64 `json:"high"`
	} `json:"followers"`
}

// following makes the draws of one key move with those of another.
type following struct {
	sample.Link
	leader *drawn
}

// joinTradeOffs makes the keys of each trade-off be drawn together, if all of them are among those
// that are drawn as fitted. It returns their names.
func (c *calibrationSummary) joinTradeOffs(asFitted map[string]*drawn, v value) (leaders, followers []string) {
	for _, name := range slices.Sorted(maps.Keys(asFitted)) {
		fitted := c.Parameters[name]
		line := fitted.TradeOff
		if line == nil {
			continue
		}
		names := slices.Sorted(maps.Keys(line.Followers))
		if slices.ContainsFunc(names, func(other string) bool { return asFitted[other] == nil }) {
			continue
		}
		if line.Low >= line.High || line.Low < fitted.Min || line.High > fitted.Max {
			v.reject(fmt.Sprintf("the calibration's entry for %q is damaged", name), "run talus calibrate again")
			continue
		}
		leader := asFitted[name]
		leader.Min, leader.Max = line.Low, line.High
		leader.typed = fmt.Sprintf("%s over %s, since the calibration did not determine it", leader.Shape, fitted.span(line.Low, line.High))
		for _, other := range names {
			d, f, held := asFitted[other], line.Followers[other], c.Parameters[other].estimate()
			held.Low, held.High, held.Determined = f.Low, f.High, true
			d.Variable = held.Variable(d.Name)
			d.follows = &following{sample.Link{Leader: fitted.estimate(), Follower: held, Slope: f.Slope}, leader}
			d.typed = "with " + name + ", in the combination that the calibration determined"
			v.warn(fmt.Sprintf("the readings determined only a combination of %s and %s", name, other),
				fmt.Sprintf("the draws keep it, with the first from %s", fitted.span(line.Low, line.High)))
		}
		leaders, followers = append(leaders, name), append(followers, names...)
	}
	return leaders, followers
}

// moveFollowers is called once, when each key has its own draws.
func (s *Study) moveFollowers() {
	for _, d := range s.drawn {
		if d.follows != nil {
			d.follows.Move(d.values, d.follows.leader.values)
		}
	}
}

// median of a follower goes with that of its leader, so that the two together fit the readings.
func (d *drawn) median() float64 {
	x := []float64{d.Quantile(0.5)}
	if d.follows != nil {
		d.follows.Move(x, []float64{d.follows.leader.median()})
	}
	return x[0]
}
