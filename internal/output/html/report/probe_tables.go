package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// These bound a table of probes, so that it fits across a sheet and runs over few.
const (
	maxProbeColumns = 6
	maxProbeRows    = 60
	maxTabledProbes = 24
)

// probeColumn is a number that a table gives for each probe.
type probeColumn struct {
	symbol string // empty if it is the only one
	read   func(hm.Reading) float64
}

// probeNames lists the probes of some scenarios, each once.
func probeNames(scenarios []*results.Scenario) (all []string) {
	for _, s := range scenarios {
		for _, probe := range s.Model.Probes {
			if !slices.Contains(all, probe.Name) {
				all = append(all, probe.Name)
			}
		}
	}
	return all
}

func probeIndex(s *results.Scenario, name string) int {
	return slices.IndexFunc(s.Model.Probes, func(p hm.Probe) bool { return p.Name == name })
}

// probeTables has a row for each stage's end and columns for each probe, in as many tables as it takes to fit a sheet.
func (r *report) probeTables(title string, ends []stageEnd, measure words.Measure, columns ...probeColumn) (blocks []document.Block) {
	ends, note := atMost(ends, maxProbeRows)
	probes := probeNames(r.drawn)
	if len(probes) > maxTabledProbes {
		note += fmt.Sprintf(" Only the first %d of the %d probes are listed; summary.json has them all.", maxTabledProbes, len(probes))
		probes = probes[:maxTabledProbes]
	}
	if len(ends) == 0 || len(probes) == 0 {
		return nil
	}
	perTable := maxProbeColumns / len(columns)
	tables := (len(probes) + perTable - 1) / perTable
	for some := range slices.Chunk(probes, (len(probes)+tables-1)/tables) {
		table := document.Table{
			Caption: labelled(title+" at the end of each stage", r.unit(measure)) + words.Only(len(blocks) > 0, ", continued"),
			Head:    []string{"Scenario", "Stage", "Time"},
		}
		for _, probe := range some {
			for _, c := range columns {
				table.Head = append(table.Head, strings.TrimSpace(probe+" "+c.symbol))
			}
		}
		for _, e := range ends {
			cells := []string{r.scenarioOf(e), e.stageName(), timeOf(e)}
			for _, probe := range some {
				for _, c := range columns {
					text := words.Missing
					if i := probeIndex(e.s, probe); i >= 0 && e.row().Probes[i].Present {
						text = r.tabled(measure, c.read(e.row().Probes[i]))
					}
					cells = append(cells, text)
				}
			}
			table.Add(cells...)
		}
		blocks = append(blocks, table)
	}
	return append(blocks, document.Note(strings.TrimSpace(note)))
}

// tabled writes a stress or a displacement, without its unit, to about 0.1 kPa or 0.1 mm.
func (r *report) tabled(measure words.Measure, value float64) string {
	decimals := 1
	switch {
	case r.run.Units() == words.SI:
	case measure == words.OfStress:
		decimals = 0
	default:
		decimals = 3
	}
	return words.Fixed(r.unit(measure).From(value), decimals)
}
