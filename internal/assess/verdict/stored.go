package verdict

import (
	"strings"

	"github.com/talus-fem/talus/internal/output/words"
)

// The kinds of warning.
const (
	OfUplift       Kind = "Uplift and heave"
	OfDilation     Kind = "Dilation"
	OfShallowSlide Kind = "Shallow slides"
	OfDisagreement Kind = "Methods that disagree"
	OfFactors      Kind = "Factors of safety"
	OfStrength     Kind = "Strength"
	OfEarthquake   Kind = "Earthquake"
	OfStrain       Kind = "Large strain"
	OfWater        Kind = "Pore water"
	OfInitialState Kind = "Initial stress"
	OfLining       Kind = "Linings"
	OfExtent       Kind = "Extent of the section"
	OfMesh         Kind = "Mesh"
	OfSolver       Kind = "Solver"
)

// These matters are found both in the fields and on a critical surface, and are told as one.
const (
	upliftText = "Pore pressure exceeds the weight of the ground above it. " +
		"The ground can heave or crack, and start internal erosion, which no factor against sliding measures."
	dilationText = "The moving soil dilates, which lowers its pore pressures, so a factor of safety computed on them is unconservative. " +
		"Judge the slope by its εd zone and its displacement, which depends on the dilation assumed."
)

// otherFacePhrase marks the warning on a given surface that has no factor on the face that is named.
const otherFacePhrase = "has no factor on the face that is named"

// A class ranks the stored sentences that hold its phrase. The solver and the factors of safety
// give their warnings as sentences, which checkpoints keep as they are.
type class struct {
	phrase string
	kind   Kind
	rank   Rank

	// With text alone, that replaces the sentence, and detail is told where it applies. With advice too,
	// the sentence is cut: its figures run from the first of those words to the second, and the rest follows text.
	text, detail    string
	figures, advice string
}

func classes() []class {
	const constantCw = "A constant Cw, which can only stand for air, is used far "
	return []class{
		{phrase: "Pore pressure exceeds the overburden", kind: OfUplift, rank: Caution, text: upliftText,
			detail: "It does so on part of the critical surface, whose factor may be unconservative."},
		{phrase: "The slope is already moving", kind: OfDilation, rank: Caution, text: dilationText, detail: "The factor of safety was computed on such pressures."},
		{phrase: "min_depth hides a shallow slide", kind: OfShallowSlide, rank: Danger,
			text: "The factors of safety leave out a shallow slide.", advice: "The surface of the slope would fail"},
		{phrase: "The methods disagree in stage", kind: OfDisagreement, rank: Caution,
			text: "The methods give factors of safety that are far apart.", advice: "Compare their surfaces"},
		{phrase: "1/Pa is used far above", kind: OfWater, rank: Caution,
			text: constantCw + "above the pressure at which it holds.", figures: "Air that has", advice: "That leaves"},
		{phrase: "1/Pa is used far below", kind: OfWater, rank: Caution,
			text: constantCw + "below the pressure at which it holds.", figures: "Air that has", advice: "That leaves"},
		{phrase: "The initial stress reached equilibrium only after", kind: OfInitialState, rank: Caution,
			text: "The soil shears under its own weight.", advice: "The section may be close"},
		{phrase: "The setting hold_skin is on", kind: OfShallowSlide, rank: Caution,
			text: "The soil near the surface is held from failing.", advice: "A slide of that depth"},
		{phrase: "To keep to min_depth, strength reduction", kind: OfShallowSlide, rank: Note,
			text: "The factor by strength reduction is corrected for min_depth.", advice: "That correction"},

		{phrase: otherFacePhrase, kind: OfFactors, rank: Danger},
		{phrase: "No strength is given for", kind: OfStrength, rank: Danger},
		{phrase: "whose given pore pressure is below the pool's", kind: OfWater, rank: Danger},
		{phrase: "The soil is dry under a pool", kind: OfWater, rank: Danger},

		{phrase: "A critical surface reaches", kind: OfExtent, rank: Caution},
		{phrase: "The earthquake leaves", kind: OfEarthquake, rank: Caution},
		{phrase: "use the peak strength", kind: OfStrength, rank: Caution},
		{phrase: "to its peak strength", kind: OfStrength, rank: Caution},
		{phrase: "The initial stress as given", kind: OfInitialState, rank: Caution},
		{phrase: "gives no retention curve", kind: OfWater, rank: Caution},
		{phrase: "stands above the end of its line", kind: OfWater, rank: Caution},
		{phrase: "The piezometric line is above ground", kind: OfWater, rank: Caution},
		{phrase: "The cavities outgrow", kind: OfWater, rank: Caution},
		{phrase: "factors of safety do not use the total_strength", kind: OfStrength, rank: Caution},
		{phrase: "No factor of safety uses", kind: OfStrength, rank: Caution},
		{phrase: "Nothing uses the", kind: OfStrength, rank: Caution},

		{phrase: "rests on impenetrable ground", kind: OfExtent, rank: Note},
		{phrase: "With a tension crack", kind: OfShallowSlide, rank: Note},
		{phrase: "The given surface is shallower", kind: OfShallowSlide, rank: Note},
		{phrase: "While zones are being added", kind: OfFactors, rank: Note},
		{phrase: "has no slice table", kind: OfFactors, rank: Note},
		{phrase: "does not keep to the circle", kind: OfFactors, rank: Note},
		{phrase: "The drained strengths of the drawdown analysis", kind: OfFactors, rank: Note},
		{phrase: "do not use the r_envelope", kind: OfStrength, rank: Note},
		{phrase: "Davis's strength takes", kind: OfStrength, rank: Note},
		{phrase: "gives no k0", kind: OfInitialState, rank: Note},
		{phrase: "No boundary sets the pore pressure", kind: OfWater, rank: Note},
		{phrase: "The pore water cavitates", kind: OfWater, rank: Note},
		{phrase: "Cavitation acts only", kind: OfWater, rank: Note},
		{phrase: "of newly exposed ground", kind: OfWater, rank: Note},
		{phrase: "falls too steeply to follow", kind: OfWater, rank: Note},
		{phrase: "hold_skin has no effect", kind: OfSolver, rank: Note},
		{phrase: "holds no plastic strain", kind: OfSolver, rank: Note},
	}
}

func classOf(sentence string) (c class, known bool) {
	for _, c := range classes() {
		if strings.Contains(sentence, c.phrase) {
			return c, true
		}
	}
	return class{rank: Caution}, false
}

// RankOf returns the rank of a warning that was stored as a sentence.
func RankOf(sentence string) Rank {
	c, _ := classOf(sentence)
	return c.rank
}

// classify makes a warning of a stored sentence that applies at a place. A sentence of no class
// is told whole, under the kind given, and is never taken for a mere note.
func (a *assessment) classify(sentence string, kind Kind, at Occurrence) Warning {
	sentence = a.run.Units.Restate(sentence)
	w := Warning{Kind: kind, Rank: Caution, Text: sentence}
	if c, known := classOf(sentence); known {
		w.Kind, w.Rank = c.kind, c.rank
		from, to := strings.Index(sentence, c.figures), strings.LastIndex(sentence, c.advice)
		switch {
		case c.text == "":
		case c.advice == "":
			w.Text, at.Detail = c.text, c.detail
		case 0 <= from && from < to:
			w.Text, at.Detail = c.text+" "+sentence[to:], words.Sentence(sentence[from:to])
			if strings.Contains(at.Detail, named("stage", at.Stages)) {
				at.Stages = nil // the figures name it
			}
		}
	}
	if at.String() != "" {
		w.Occurrences = []Occurrence{at}
	}
	return w
}
