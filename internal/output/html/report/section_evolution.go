package report

import (
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
)

// evolutionSection holds the player.
func (r *report) evolutionSection() (document.Section, error) {
	section := document.Section{ID: "fields", Title: "Fields in time"}
	var quantities []field
	if slices.ContainsFunc(r.drawn, hasWater) {
		quantities = append(quantities, r.porePressure())
	}
	if slices.ContainsFunc(r.drawn, hasDeformed) {
		quantities = append(quantities, r.displacement())
	}
	quantities = append(quantities, r.registeredFields()...)
	if len(quantities) == 0 {
		return section, nil
	}
	err := r.addPlayer(&section, quantities)
	return section, err
}
