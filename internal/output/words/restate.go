package words

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/meshes"
)

// Restate converts the points, lengths, areas and stresses in a sentence that was stored in SI units,
// as the solver's notes are. Names in quotation marks stay as they are.
func (u Units) Restate(sentence string) string {
	if u == SI {
		return sentence
	}
	const number = `([-−]?\d+(?:\.\d+)?(?:e[-−+]?\d+)?)`
	pattern := regexp.MustCompile(`“[^”]*”|"(?:[^"\\]|\\.)*"|\(` + number + `, ` + number + `\)|` + number + ` (m²|mm|m|kPa)([ .,:;)]|$)`)
	measures := map[string]Measure{"m²": OfArea, "mm": OfDisplacement, "m": OfLength, "kPa": OfStress}
	value := func(text string) float64 {
		x, _ := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64) // the pattern admits only numbers
		return x
	}
	return pattern.ReplaceAllStringFunc(sentence, func(match string) string {
		parts := pattern.FindStringSubmatch(match)
		x, y, amount, symbol, after := parts[1], parts[2], parts[3], parts[4], parts[5]
		switch {
		case x != "":
			return u.Place(meshes.Point{X: value(x), Y: value(y)})
		case amount != "":
			return u.Text(measures[symbol], value(amount)*SI.Unit(measures[symbol]).Size) + after
		}
		return match
	})
}
