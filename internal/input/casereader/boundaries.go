package casereader

import (
	"slices"

	"github.com/talus-fem/talus/hm"
)

// driver says how a stage changes a boundary or load.
type driver struct {
	key     string // "level", "pressure", "flux" or "rain"; "" where there is no value
	invalid bool   // its kind could not be read
}

var driverKeys = []string{"level", "pressure", "flux", "rain", "displacement"}

func (p *plan) readBoundaries(root *table) {
	for _, t := range root.sections("boundary") {
		b := hm.Boundary{Name: t.name()}
		kind := t.need("kind", `"pool"`)
		var d driver
		var start value
		switch kind.chosen() {
		case "pool":
			b.Kind, start = hm.Pool, t.need("level", "18")
		case "drain":
			b.Kind = hm.Drain
		case "head":
			b.Kind, start = hm.Head, t.need("level", "18")
		case "pressure":
			b.Kind, start = hm.Pressure, t.need("pressure", `"50 kPa"`)
		case "flux":
			b.Kind, start = inflowOf(t)
		default:
			t.abandoned, d.invalid = true, true
		}
		b.SurfaceOnly = p.geometry.readPlace(t)
		if start.key != nil {
			d.key = start.name()
			b.Value = start.numeric()
		}
		if b.Kind != hm.Flux && b.Kind != hm.Rain {
			b.Leakage = t.get("leakage").numeric()
		}
		t.exclude(kind, append(slices.Clone(driverKeys), "leakage")...)
		p.drivers[b.Name] = d
		p.model.Boundaries = append(p.model.Boundaries, b)
	}
}

func inflowOf(t *table) (hm.BoundaryKind, value) {
	flux, rain := t.either("flux", "rain")
	switch {
	case rain.given():
		return hm.Rain, rain
	case !flux.given():
		t.lacks("flux", `add the inflow, as in flux = "1e-7 m/s" or rain = "20 mm/day"`)
	}
	return hm.Flux, flux
}

func (p *plan) readLoads(root *table) {
	for _, t := range root.sections("load") {
		p.geometry.readPlace(t)
		load := hm.Load{Name: t.name(), Pressure: t.need("pressure", `"100 kPa"`).numeric()}
		_, taken := p.drivers[load.Name]
		if taken {
			t.refuse("a boundary has this name too", "rename one, since stages change them by name")
		}
		p.drivers[load.Name] = driver{"pressure", taken}
		p.model.Loads = append(p.model.Loads, load)
	}
}

func (p *plan) readSupports(root *table) {
	for _, t := range root.sections("support") {
		p.geometry.readLine(t, value{r: t.r})
		fix := t.need("fix", `"xy"`).chosen()
		p.model.Supports = append(p.model.Supports, hm.Support{Name: t.name(), FixX: fix != "y", FixY: fix != "x"})
	}
	if len(p.model.Supports) == 0 {
		root.r.assume(path{"support"}, "base fixed, vertical ends on rollers")
	}
}
