package casereader

// FieldOutput says which steps are written as files of fields.
type FieldOutput int

// The choices of output.fields.
const (
	AllFields FieldOutput = iota
	StageEndFields
	NoFields
)

var fieldOutputs = map[string]FieldOutput{"all": AllFields, "stage-ends": StageEndFields, "none": NoFields}

// readFieldOutput leaves the default out of the inputs, which a resumed run compares.
func readFieldOutput(t *table) FieldOutput {
	v := t.get("fields")
	if !v.given() {
		return AllFields
	}
	return fieldOutputs[v.chosen()]
}
