package viewer

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

func (p *packer) frames(s *results.Scenario, frames []*results.Frame) (records []frameRecord) {
	run := s.Recorded()
	minima, cases, moving := verdict.Minima(run), verdict.LoadCases(run), run.MovingPool()
	for _, frame := range frames {
		row := &s.History[frame.Row]
		record := frameRecord{Step: frame.Row, Label: p.label(s, row, moving), Levels: []number{}}
		for _, pool := range pools(s) {
			record.Levels = append(record.Levels, rounded(p.Units.Unit(words.OfLength).From(row.Values[pool]), lineRounding))
		}
		if frame == run.EndFrame(frame.Stage) {
			record.Net = p.flowNet(seepage.NetOf(run, frame.Stage))
			record.Bookmarks = []bookmark{{Name: "last step of " + words.Quoted(s.Model.Stages[frame.Stage].Name)}}
		}
		for i := range row.Factors {
			if f := &row.Factors[i]; f.Problem == "" {
				record.Surfaces = append(record.Surfaces, p.surface(methodName(f), verdict.FactorText(f, s.Safety), f.Method.Ordinal(), f))
			}
		}
		for _, low := range minima {
			if low.Row == row {
				record.Bookmarks = append(record.Bookmarks, bookmark{"lowest factor, " + methodName(low.Factor) + " " + verdict.FactorText(low.Factor, s.Safety), methodName(low.Factor)})
			}
		}
		for _, c := range cases {
			if c.Row == row {
				p.addLoadCase(&record, c)
			}
		}
		records = append(records, record)
	}
	return records
}

func methodName(f *safety.Factor) string { return words.Capital(f.Method.ShortName()) }

func (p *packer) surface(name, factor string, style int, f *safety.Factor) surfaceRecord {
	return surfaceRecord{name, factor, style, coordinates(p.Units, lineRounding, f.Surface...)}
}

// addLoadCase gives each surface a style that no other of the frame has.
func (p *packer) addLoadCase(record *frameRecord, c verdict.LoadCase) {
	for _, m := range c.Margins {
		if m.End.Problem != "" {
			continue
		}
		style := 0
		for _, other := range record.Surfaces {
			style = max(style, other.Style+1)
		}
		name := words.Quoted(c.Name) + ", " + methodName(&m.End)
		record.Surfaces = append(record.Surfaces, p.surface(name, c.FactorText(m), style, &m.End))
		record.Bookmarks = append(record.Bookmarks, bookmark{"load case " + name + " " + c.FactorText(m), name})
	}
}

// label names a step by its stage and moment, and says if the run stopped after it.
func (p *packer) label(s *results.Scenario, row *results.Row, movingPool int) string {
	run, stage := s.Recorded(), words.Quoted(s.Model.Stages[row.Stage].Name)
	label := run.Moment(row)
	if !strings.Contains(label, stage) {
		label = stage + ", " + label
	}
	if movingPool >= 0 {
		length := p.Units.Unit(words.OfLength)
		label += ", level " + words.Coordinate(length.From(row.Values[movingPool])) + " " + length.Symbol
	}
	return label + run.Ending(row)
}

func (p *packer) flowNet(net *seepage.Net) *netRecord {
	if net == nil {
		return nil
	}
	flat := func(segments []seepage.Segment) []number {
		all := make([]number, 0, 4*len(segments))
		for _, segment := range segments {
			all = append(all, coordinates(p.Units, lineRounding, segment[:]...)...)
		}
		return all
	}
	remark := fmt.Sprintf("head falls from %s in steps of %s", p.Units.Length(net.Highest), p.Units.Text(words.OfLength, net.Drop))
	if net.Discharge > 0 {
		remark += ", with " + p.Units.Text(words.OfFlow, net.Discharge/seepage.Channels) + " in each channel"
	}
	return &netRecord{flat(net.Equipotentials), flat(net.FlowLines), remark}
}
