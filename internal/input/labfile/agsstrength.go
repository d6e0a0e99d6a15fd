package labfile

import (
	"cmp"
	"math"
	"regexp"
	"strings"
)

// triaxialType is what TREG_TYPE or TRIG_TYPE says of a test.
type triaxialType struct {
	known, consolidated, anisotropic, drained, extension, multistage bool
}

// typeCode matches AGS4's abbreviations, such as UU, CDM, CIUC and CADE. Their letters
// give the consolidation, the drainage, the direction and the staging, in that order.
var typeCode = regexp.MustCompile(`^(U|C|CI|CA|CK[0O])([DU])([CE]?)P?(M?)P?$`)

// newTriaxialType reads a standard code, or else the words with which the file describes its own.
func newTriaxialType(code, description string) triaxialType {
	if m := typeCode.FindStringSubmatch(strings.ToUpper(code)); m != nil {
		return triaxialType{known: true, consolidated: m[1] != "U", anisotropic: len(m[1]) > 1 && m[1] != "CI",
			drained: m[2] == "D", extension: m[3] == "E", multistage: m[4] == "M"}
	}
	says := func(word string) bool { return strings.Contains(strings.ToLower(code+" "+description), word) }
	return triaxialType{
		known:        says("drained") || says("extension") || says("compression") || strings.EqualFold(code, "UNC"),
		consolidated: says("consolidated") && !says("unconsolidated"), anisotropic: says("anisotropic") || says("k0"),
		drained: says("drained") && !says("undrained"), extension: says("extension"), multistage: says("multi"),
	}
}

// strengthGroup names the headings from which one kind of envelope is read.
type strengthGroup struct {
	apparatus          Apparatus
	general            string // the group that describes the specimens
	cohesion, friction string // the laboratory's own values
	residual           bool
}

func strengthGroups() []strengthGroup {
	return []strengthGroup{
		{EffectiveTriaxial, "TREG", "TREG_COH", "TREG_PHI", false},
		{TotalTriaxial, "TRIG", "", "", false},
		{ShearBox, "SHBG", "SHBG_PCOH", "SHBG_PHI", false},
		{ShearBox, "SHBG", "SHBG_RCOH", "SHBG_RPHI", true},
	}
}

func (a *agsReader) readStrength(group strengthGroup) {
	stages, kind := a.withParents(string(group.apparatus), group.general), group.general+"_TYPE"
	// Specimens of one sample share an envelope unless they differ in kind, or the laboratory gives them different ones.
	envelope := func(r *record) string {
		g, origin := r.parent, a.origin(r, group.general)
		return strings.Join([]string{r.sample(), g.text(kind), origin.Condition, origin.Geology, g.text(group.cohesion), g.text(group.friction)}, "\n")
	}
	for _, set := range gather(stages, envelope, string(group.apparatus)+"_TESN") {
		g := set[0].parent
		s := Specimen{Name: set[0].name(), Apparatus: group.apparatus, Type: g.text(kind), Origin: a.origin(set[0], group.general), Residual: group.residual}
		var test triaxialType
		if s.Apparatus != ShearBox {
			test = newTriaxialType(s.Type, a.abbreviations[[2]string{kind, s.Type}])
			s.Extension = test.extension
		}
		if s.Apparatus == EffectiveTriaxial && test.known && !test.consolidated && !test.drained && !anyNumber(set, "TRET_PWPF") {
			s.Apparatus = TotalTriaxial
			a.note("Unconsolidated undrained tests in TRET that give no pore pressure at failure were read in total stress.")
		}
		if s.Apparatus != TotalTriaxial {
			if c, phi := g.stress(group.cohesion), g.number(group.friction); !math.IsNaN(c + phi) {
				s.Reported, s.Cohesion, s.Friction = true, c, phi
			}
		}
		if a.selected(s.Origin, s.Name, s.Type, string(s.Apparatus), s.direction(), s.state()) {
			a.addSpecimen(s, test, set)
		}
	}
}

func anyNumber(set []*record, heading string) bool {
	for _, r := range set {
		if !math.IsNaN(r.number(heading)) {
			return true
		}
	}
	return false
}

func (a *agsReader) addSpecimen(s Specimen, test triaxialType, set []*record) {
	for _, r := range set {
		var stage Stage
		switch s.Apparatus {
		case ShearBox:
			stage = a.shearStage(r, s.Residual)
			if math.IsNaN(stage.Shear) && (s.Residual || r.stress("SHBT_RES") > 0) {
				continue // few tests measure both strengths
			}
		case TotalTriaxial:
			stage = totalStage(r, test)
		case EffectiveTriaxial:
			stage = a.effectiveStage(r, s.Name, test)
		}
		if min(stage.Sigma3, stage.Deviator, stage.Normal, stage.Shear) >= 0 && stage.Deviator+stage.Shear > 0 {
			s.Stages = append(s.Stages, stage)
		} else {
			a.note("Row %d (%s, %s) was left out: a stress at failure is missing or negative.", r.row.Number, s.Apparatus, s.Name)
		}
	}
	if len(s.Stages) == 0 {
		return
	}
	if s.Apparatus == EffectiveTriaxial && !test.known {
		a.note("TREG_TYPE is %.30q, which is neither a standard code nor explained in ABBR, so those tests were taken as compression tests.", s.Type)
	}
	if test.multistage {
		a.note("The later stages of a multistage test shear a specimen that has already been sheared, and may understate its peak strength.")
	}
	if s.Apparatus != TotalTriaxial || !test.consolidated {
		a.Strength = append(a.Strength, s)
		return
	}
	a.note("The cu of a consolidated test depends on its consolidation pressure, so each stage is given apart.")
	stages := s.Stages
	for i := range stages {
		s.Stages = stages[i : i+1]
		a.Strength = append(a.Strength, s)
	}
}

// shearStage pairs a shear stress with the normal stress at that moment, which differs
// from the applied one in a test at constant volume or with an area correction.
func (a *agsReader) shearStage(r *record, residual bool) Stage {
	shear, normal := "SHBT_PEAK", "SHBT_PVST"
	if residual {
		shear, normal = "SHBT_RES", "SHBT_RVST"
	}
	stage := Stage{Normal: r.stress("SHBT_NORM"), Shear: r.stress(shear)}
	if own := r.stress(normal); own > 0 && stage.Shear > 0 {
		stage.Normal = own
		a.note("%s is paired with the normal stress at that moment, %s, where the file gives it, and not with SHBT_NORM.", shear, normal)
	}
	return stage
}

// firstGiven returns the first value that is not NaN, or else NaN.
func firstGiven(values ...float64) float64 {
	for _, v := range values {
		if !math.IsNaN(v) {
			return v
		}
	}
	return math.NaN()
}

// totalStage needs no cell pressure, since cu does not depend on it and an unconfined test has none.
func totalStage(r *record, test triaxialType) Stage {
	stage := Stage{Sigma3: firstGiven(r.stress("TRIT_CELL"), r.stress("TRET_CELL"), 0),
		Deviator: firstGiven(r.stress("TRIT_DEVF"), r.stress("TRET_DEVF"), 2*r.stress("TRIT_CU"))}
	if test.extension {
		stage.Deviator = math.Abs(stage.Deviator)
		stage.Sigma3 = max(stage.Sigma3-stage.Deviator, 0)
	}
	return stage
}

func (a *agsReader) effectiveStage(r *record, name string, test triaxialType) Stage {
	cell, consolidation := r.stress("TRET_CELL"), r.stress("TRET_CONP")
	start := cell - firstGiven(r.stress("TRET_PWPI"), r.stress("TRET_BACK"))
	if test.anisotropic { // TRET_CONP does not say which of the two stresses it is
		consolidation = math.NaN()
	}
	if math.Abs(start-consolidation) > consolidationTolerance*max(start, consolidation) {
		a.note("Row %d (TRET, %s): the cell pressure less the initial pore pressure is %.4g kPa, but TRET_CONP is %.4g kPa; check that both pressures include the back pressure.",
			r.row.Number, name, start/1e3, consolidation/1e3)
	}
	lateral, q := cell-r.stress("TRET_PWPF"), r.stress("TRET_DEVF")
	if test.drained && math.IsNaN(lateral) {
		lateral = firstGiven(consolidation, start)
		a.note("%s is drained and gives no pore pressure at failure, so its radial effective stress is that at the start of shearing.", name)
	}
	if !test.extension {
		return Stage{Sigma3: lateral, Deviator: q}
	}
	a.note("In the extension tests the radial stress is the major principal stress, so σ'3 is that less the deviator.")
	return Stage{Sigma3: lateral - math.Abs(q), Deviator: math.Abs(q)}
}

func (s Specimen) direction() string {
	switch {
	case s.Apparatus == ShearBox:
		return ""
	case s.Extension:
		return "extension"
	}
	return "compression"
}

func (s Specimen) state() string {
	if s.Residual {
		return "residual"
	}
	return "peak"
}

// Class tells apart the specimens that must not share an envelope, as in "TRET, remoulded, extension".
func (s Specimen) Class() string {
	words := []string{string(s.Apparatus), s.Origin.Class()}
	if s.Extension {
		words = append(words, s.direction())
	}
	if s.Residual {
		words = append(words, s.state())
	}
	return joinGiven(words...)
}

// Class is the condition and the geological unit, as far as they are known.
func (o Origin) Class() string { return joinGiven(o.Condition, o.Geology) }

func joinGiven(words ...string) (text string) {
	for _, word := range words {
		if text != "" && word != "" {
			text += ", " + word
		}
		text = cmp.Or(text, word)
	}
	return text
}
