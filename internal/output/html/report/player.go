package report

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/results"
)

//go:embed assets/*.js assets/player.*
var playerFiles embed.FS

// choice is a quantity as the player's menu and legend show it.
type choice struct {
	Name string
	Bar  template.HTML
	Note string
}

// addPlayer adds the slider over the fields and the criteria, if anything changes.
func (r *report) addPlayer(section *document.Section, fields []field) error {
	if !slices.ContainsFunc(r.drawn, func(s *results.Scenario) bool { return len(s.Frames) > 1 }) {
		return nil
	}
	quantities := slices.Concat(fields, r.criteria())
	if r.clock.timed {
		for _, q := range r.criteria() {
			quantities = append(quantities, r.firstFailure(q))
		}
	}
	scenarios, frames := fit(r.drawn, quantities)
	if len(scenarios) < len(r.drawn) {
		section.Add(document.Note(fmt.Sprintf("To keep this page small, the slider holds %d of the %d scenarios drawn. The VTU files hold them all.",
			len(scenarios), len(r.drawn))))
	}
	if len(scenarios) == 0 {
		return nil
	}
	f := r.animation(scenarios, quantities, frames)
	data, err := json.Marshal(f) // escapes < and >, so no name can end the script
	if err != nil {
		return fmt.Errorf("the report's fields: %w", err)
	}
	controls, err := playerControls(quantities, f)
	if err != nil {
		return err
	}
	style, err := playerFiles.ReadFile("assets/player.css")
	player := document.Interactive{Markup: controls + `<script type="application/json" id="film">` + string(data) + "</script>", Style: string(style)}
	for _, name := range []string{"reel.js", "raster.js", "overlay.js", "panel.js", "player.js"} {
		script, readErr := playerFiles.ReadFile("assets/" + name)
		player.Script, err = player.Script+string(script), errors.Join(err, readErr)
	}
	section.Add(player)
	return err
}

func playerControls(quantities []field, f animation) (string, error) {
	var choices []choice
	for _, q := range quantities {
		c := choice{Name: q.name}
		var under legend
		switch {
		case q.key == pressureKey:
			under = q.scale.bar(phreaticKey())
		case q.key == displacementKey:
			under, c.Note = q.scale.bar(undeformedKey()), "The shape is drawn "+magnified(f.Magnification)+"."
		case !q.marksFailure:
			under = q.scale.bar()
		default:
			under = q.scale.bar(failingKey())
		}
		c.Bar = page.Legend("player-"+strconv.Itoa(len(choices)), under.bar, under.keys)
		choices = append(choices, c)
	}
	layout, err := template.ParseFS(playerFiles, "assets/player.html")
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = layout.Execute(&b, struct {
		Choices       []choice
		Last, Columns int
	}{choices, len(f.Stops) - 1, f.Columns})
	return b.String(), err
}
