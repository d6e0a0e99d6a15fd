// Package viewer makes the interactive part of a report, in which a reader explores the fields of a run.
//
// The Go code packs the converged steps into the page, and the modules in assets/ draw them.
// See docs/guides/viewer.md.
package viewer

import (
	"compress/zlib"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"html/template"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/script"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

//go:embed assets
var assets embed.FS

const (
	// budget bounds the packed results in the page, in bytes.
	budget = 4_500_000
	// leastFrames is the fewest that a scenario is thinned to. Past that, scenarios are left out.
	leastFrames = 2
)

// Options ties the viewer to the rest of the report.
type Options struct {
	Title        string
	Units        words.Units
	Clock        Clock
	Lower, Upper meshes.Point             // the corners of the first view
	SoilColour   func(soil string) string // as #rrggbb
}

// Clock places the steps of all scenarios on one axis.
type Clock struct {
	Label    string
	Position func(*results.Row) float64
	Unit     words.TimeUnit // zero if the axis counts stages
}

// Block returns the viewer of some scenarios, each of which has a frame. It is empty if there are none.
func Block(scenarios []*results.Scenario, o Options) (document.Interactive, error) {
	return blockWithin(budget, scenarios, o)
}

func blockWithin(room int, scenarios []*results.Scenario, o Options) (document.Interactive, error) {
	if len(scenarios) == 0 {
		return document.Interactive{}, nil
	}
	kept, limit := scenarios, 0
	for _, s := range scenarios {
		limit = max(limit, len(s.Frames))
	}
	limit, err := o.fittingLimit(room, scenarios, limit)
	if err != nil {
		return document.Interactive{}, fmt.Errorf("packing the fields for the viewer: %w", err)
	}
	for len(kept) > 0 {
		p, stops := newPacker(o), o.Clock.thinnedStops(kept, limit)
		for _, s := range kept {
			p.add(s, o.Clock.thinned(s, stops))
		}
		payload, err := p.payload()
		if err != nil {
			return document.Interactive{}, fmt.Errorf("packing the fields for the viewer: %w", err)
		}
		switch {
		case len(payload) <= room:
			return block(payload, p.manifest, scenarios)
		case limit > leastFrames:
			limit = lowerLimit(limit, room, len(payload))
		default:
			kept = kept[:int(float64(len(kept))*float64(room)/float64(len(payload)))]
		}
	}
	return document.Interactive{Markup: `<p class="note">The mesh is too large for the viewer. ` + elsewhere(scenarios) + "</p>"}, nil
}

// payload returns the manifest and the arrays, compressed, with a space between them.
func (p *packer) payload() (string, error) {
	text, err := json.Marshal(p.manifest)
	if err != nil {
		return "", err
	}
	head, headErr := compress(text, zlib.BestSpeed)
	arrays, arraysErr := compress(p.arrays, zlib.HuffmanOnly) // errors of prediction seldom repeat in runs
	return head + " " + arrays, errors.Join(headErr, arraysErr)
}

func block(payload string, m manifest, scenarios []*results.Scenario) (document.Interactive, error) {
	layout, err := template.ParseFS(assets, "assets/viewer.html")
	if err != nil {
		return document.Interactive{}, err
	}
	var markup strings.Builder
	markupErr := layout.Execute(&markup, struct {
		Digest       uint32 // keeps the stored state of one report from another
		Length, Note string
	}{crc32.ChecksumIEEE([]byte(payload)), m.Units.Length, thinningNote(m, scenarios)})
	markup.WriteString(`<script type="text/plain" id="results-data">` + payload + "</script>")
	style, styleErr := assets.ReadFile("assets/viewer.css")
	code, codeErr := script.Inline(assets, "assets/main.js")
	return document.Interactive{Markup: markup.String(), Style: string(style), Script: code}, errors.Join(markupErr, styleErr, codeErr)
}

// thinningNote tells which steps and scenarios the viewer lacks.
func thinningNote(m manifest, scenarios []*results.Scenario) string {
	note := "Each scenario shows its converged step nearest the slider; nothing is interpolated in time."
	var thinned []string
	for _, s := range m.Scenarios {
		if len(s.Frames) < s.Steps.Total {
			thinned = append(thinned, fmt.Sprintf("%d of the %d steps of %s", len(s.Frames), s.Steps.Total, words.Quoted(s.Name)))
		}
	}
	if len(thinned) > 0 {
		note += " To keep this page small, it holds the fields of " + words.Listed(thinned) + ". A peak between them shows only in the history of a probe."
	}
	if len(m.Scenarios) < len(scenarios) {
		note += fmt.Sprintf(" The viewer holds %d of the %d scenarios drawn. %s", len(m.Scenarios), len(scenarios), elsewhere(scenarios[len(m.Scenarios):]))
	}
	return note
}

// elsewhere tells how to see the fields of scenarios that the viewer has no room for.
func elsewhere(scenarios []*results.Scenario) string {
	if slices.ContainsFunc(scenarios, func(s *results.Scenario) bool { return s.Fields == casereader.NoFields }) {
		return `To see the fields in ParaView instead, run again with output.fields set to "stage-ends" or "all".`
	}
	return "Open fields.pvd of a scenario in ParaView instead."
}
