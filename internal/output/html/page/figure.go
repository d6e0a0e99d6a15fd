package page

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/figure"
)

func (r *renderer) figure(f figure.Figure) {
	var id, label string
	if r.folded {
		r.details++
		id, label = "figure-d"+strconv.Itoa(r.details), "Detail "+strconv.Itoa(r.details)
	} else {
		r.figures++
		id, label = "figure-"+strconv.Itoa(r.figures), "Figure "+strconv.Itoa(r.figures)
	}
	fmt.Fprintf(r, `<figure id="%s"><figcaption><b>%s</b> %s</figcaption><div class="grid" style="--columns:%d">`,
		id, figure.Escape(f.Heading(label)), figure.Escape(f.Caption), max(1, f.Columns))
	for i, p := range f.Panels {
		r.WriteString(`<div class="panel">`)
		if p.Name != "" || p.Remark != "" {
			fmt.Fprintf(r, "<p><b>%s</b> <span>%s</span></p>", figure.Escape(p.Name), figure.Escape(p.Remark))
		}
		attributes := `role="img" aria-label="` + figure.Escape(strings.TrimSpace(f.Title+" "+p.Name+" "+p.Remark)) + `"`
		if s := p.Section; s != nil {
			attributes += fmt.Sprintf(` data-frame="%g %g %g %g" data-left="%g" data-top="%g" data-scale="%g" data-xlabel="%s" data-ylabel="%s"`,
				s.Frame.X, s.Frame.Y, s.Frame.Width, s.Frame.Height, s.Left, s.Top, s.Scale, figure.Escape(s.XLabel), figure.Escape(s.YLabel))
		}
		// A picture may grow a little to fill its column, but its text must stay near the size of the page's.
		const mostGrowth = 1.2
		attributes += fmt.Sprintf(` style="--width:%.0fpx"`, mostGrowth*p.Picture.Width)
		r.WriteString(p.Picture.SVG(id+"-panel"+strconv.Itoa(i), attributes) + "</div>")
	}
	r.WriteString("</div>" + legend(id, f.Bar, f.Keys))
	if len(f.Series) > 0 {
		var text strings.Builder
		csvErr := figure.WriteCSV(&text, f.Series)
		data, err := json.Marshal(text.String()) // escapes < and >, so no name can end the script
		r.err = errors.Join(r.err, csvErr, err)
		fmt.Fprintf(r, `<script type="application/json" class="csv">%s</script>`, data)
	}
	r.WriteString("</figure>")
}

// legend returns a colour bar, if there is one, and keys. The ids in it start with a prefix.
func legend(prefix string, bar *figure.ColourBar, keys []figure.Key) string {
	var b strings.Builder
	b.WriteString(`<div class="scale">`)
	if bar != nil {
		b.WriteString(`<div class="bar">` + bar.Picture().SVG(prefix+"-bar", `role="img" aria-label="Colour scale"`) + "</div>")
	}
	if len(keys) > 0 {
		b.WriteString(`<ul class="legend">`)
		for i, key := range keys {
			sample := figure.Picture{Width: figure.KeyWidth, Height: figure.KeyHeight, Marks: key.Sample}
			b.WriteString("<li>" + sample.SVG(prefix+"-key"+strconv.Itoa(i), `aria-hidden="true"`) + figure.Escape(key.Label) + "</li>")
		}
		b.WriteString("</ul>")
	}
	return b.String() + "</div>"
}
