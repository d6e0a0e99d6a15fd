// Package labfile interprets the files of a soil laboratory: triaxial
// and compression curves, retention points, summary tables and AGS4 groups.
//
// Everything is returned in SI units with strains as fractions and
// compression positive. A slice is nil where the file does not hold that
// quantity, and otherwise as long as the others of its curve.
package labfile

// Kind is the kind of test in a file, as the flag --kind names it.
type Kind string

// The kinds of test.
const (
	Drained   Kind = "drained"   // triaxial compression, drained
	Undrained Kind = "undrained" // triaxial compression, undrained
	Oedometer Kind = "oedometer"
	Isotropic Kind = "isotropic"
	Retention Kind = "retention"
	Summary   Kind = "summary" // one row for each triaxial test
	AGS       Kind = "ags4"
)

// Options supply what a file does not state. Each field is a flag of the
// command, and one that does not concern a file has no effect on it.
type Options struct {
	Kind         Kind     // --kind
	Columns      []string // --column, each as typed: "ROLE=NAME" or "ROLE=NUMBER"
	Units        []string // --unit, each as typed: "ROLE=UNIT"
	CellPressure float64  // --cell-pressure: effective, at the start of shearing, Pa
	Height       float64  // --height of the specimen, m
	Diameter     float64  // --diameter of the specimen, m
	Sheet        string   // --sheet of a workbook, by name or number
	Decimal      string   // --decimal: "point" or "comma"
	Specimens    []string // --specimens: labels that the specimens of an AGS4 file must have
	Encoding     string   // --encoding, such as "windows-1250"
}

// File is what one file holds. An AGS4 file may fill Strength and
// Compression together; any other fills the one field of its Kind.
type File struct {
	Path        string
	Kind        Kind
	Triaxial    []TriaxialCurve
	Compression []CompressionCurve
	Retention   []RetentionCurve
	Summary     []SummaryTest
	Strength    []Specimen
	Notes       []string // everything that was inferred or left out, one sentence each
}

// TriaxialCurve is the shearing stage of one triaxial compression test.
// Axial, Q and P are always there.
type TriaxialCurve struct {
	Name         string
	Drained      bool
	CellPressure float64   // effective σ3 at the start of shearing, Pa
	VoidRatio    float64   // at the start of shearing; 0 if not in the file
	Axial        []float64 // axial strain
	Q            []float64 // σ1 − σ3, Pa
	P            []float64 // mean effective stress, Pa
	Volumetric   []float64 // volumetric strain, contraction positive
	PorePressure []float64 // in excess of that before shearing, or else at the first reading, Pa
}

// CompressionCurve is an oedometer or isotropic test in the order of its
// readings, loops included. At least one of Strain and VoidRatio is there.
type CompressionCurve struct {
	Name      string
	Origin    // known only in an AGS4 file
	Isotropic bool
	Stress    []float64 // effective: vertical in an oedometer, else mean, Pa; may start at 0
	Strain    []float64 // volumetric, which in an oedometer is the axial strain
	VoidRatio []float64
}

// RetentionCurve holds points of water retention in the order of the file.
// Exactly one of Saturation and WaterContent is there.
type RetentionCurve struct {
	Name         string
	Suction      []float64 // m of water
	Saturation   []float64 // 0 to 1
	WaterContent []float64 // a fraction, by volume or by mass as the file has it
}

// SummaryTest is one row of a table of triaxial results, in Pa. The last
// three are 0 where the table does not give them.
type SummaryTest struct {
	Name           string
	CellPressure   float64 // σ3
	Failure        float64 // (σ1 − σ3) at failure
	Ultimate       float64 // asymptote of the hyperbola
	InitialModulus float64 // Ei
	BulkModulus    float64 // Kt
}

// Apparatus tells which AGS4 groups a specimen comes from.
type Apparatus string

// The strength tests of AGS4.
const (
	EffectiveTriaxial Apparatus = "TRET" // effective stresses
	TotalTriaxial     Apparatus = "TRIT" // total stresses: gives cu, not c' and φ'
	ShearBox          Apparatus = "SHBT"
)

// Specimen is a set of stages that share one strength envelope: the
// specimens cut from one sample, or the stages of a multistage test.
type Specimen struct {
	Name      string // such as "WS07 2.70 m"
	Apparatus Apparatus
	Type      string  // as the laboratory wrote it, such as "CU"
	Stages    []Stage // by rising stage number
	Reported  bool    // the laboratory gives its own Cohesion and Friction
	Cohesion  float64 // Pa
	Friction  float64 // degrees
	Origin
	Extension bool // a triaxial test in which the axial stress is the minor one
	Residual  bool // the stages are residual strengths, not peaks
}

// The standard conditions of a specimen.
const (
	Undisturbed = "undisturbed"
	Remoulded   = "remoulded"
)

// Origin is what an AGS4 file says of a specimen's soil. A field is empty where it says nothing.
type Origin struct {
	Location  string
	Condition string // Undisturbed, Remoulded, or the laboratory's own code in lower case
	Geology   string // the unit that GEOL gives at the specimen's depth
}

// Stage holds stresses at failure in Pa: Sigma3 and Deviator for a triaxial
// test, Normal and Shear for a shear box.
type Stage struct {
	Sigma3   float64 // the minor principal stress; effective, except for TotalTriaxial
	Deviator float64
	Normal   float64
	Shear    float64
}
