package casereader

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/docs/reference"
	"github.com/talus-fem/talus/materials"
)

// schema is a node of a JSON Schema, in draft 7, which all editors of TOML read.
type schema struct {
	Draft       string            `json:"$schema,omitempty"`
	Reference   string            `json:"$ref,omitempty"`
	Title       string            `json:"title,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        string            `json:"type,omitempty"`
	Default     json.RawMessage   `json:"default,omitempty"`
	Const       *float64          `json:"const,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Pattern     string            `json:"pattern,omitempty"`
	Above       *float64          `json:"exclusiveMinimum,omitempty"`
	AtLeast     *float64          `json:"minimum,omitempty"`
	Below       *float64          `json:"exclusiveMaximum,omitempty"`
	AtMost      *float64          `json:"maximum,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	MinItems    int               `json:"minItems,omitempty"`
	MaxItems    int               `json:"maxItems,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Dotted      map[string]schema `json:"patternProperties,omitempty"`
	Others      json.Marshaler    `json:"additionalProperties,omitempty"`
	AnyOf       []schema          `json:"anyOf,omitempty"`
}

// otherKeys is what a table may hold beside its listed keys: nothing, if it has no schema.
type otherKeys struct{ *schema }

func (o otherKeys) MarshalJSON() ([]byte, error) {
	if o.schema == nil {
		return []byte("false"), nil
	}
	return json.Marshal(o.schema)
}

// quantityPattern matches a number and then its unit, or a zero alone. The reader checks the unit's dimension.
const quantityPattern = `^\s*[-+−–]?([0-9_.]+([eE][-+−–]?[0-9]+)?\s*[^-+0-9_.,eE\s].*|[0-9_.]+([eE][-+−–]?[0-9]+)?\s+1\s*/.*|[0.]+\s*)$`

// WriteSchema writes a JSON Schema of the case file, for editors. It checks each key alone, and
// requires none, since a scenario or a flag may supply it. The error for a law's Spec is InputErrors.
func WriteSchema(w io.Writer, outside []materials.Spec) error {
	laws, errs := newLawSet(outside)
	if len(errs) > 0 {
		return errs
	}
	said := schemaWriter(meanings(reference.CaseFile()))
	for _, law := range outside {
		said.addLaw("soil.NAME.", law.Keys)
	}
	root := said.schemaOf(laws.withLaws(caseKeys()), "")
	root.Draft, root.Title = "http://json-schema.org/draft-07/schema#", "talus case file"
	openScenarios(root)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(root)
}

// schemaWriter holds the meaning of each key.
type schemaWriter map[string]string

func (said schemaWriter) addLaw(prefix string, keys []materials.Key) {
	for _, k := range keys {
		said[prefix+k.Name] = cmp.Or(said[prefix+k.Name], k.Description)
		said.addLaw(prefix+k.Name+".", k.Keys)
	}
}

func (said schemaWriter) meaning(key string) string {
	sharedWith := strings.NewReplacer("load_case.NAME.", "safety.", "soil.NAME.air.", "water.air.")
	return cmp.Or(said[key], said[sharedWith.Replace(key)])
}

func (said schemaWriter) schemaOf(k *keySpec, key string) schema {
	forms := scalarForms(k)
	if k.has(asList) {
		list := schema{Type: "array"}
		if len(forms) > 0 {
			list.Items = new(anyOf(forms))
		}
		forms = append(forms, list)
	}
	point := schema{Type: "array", MinItems: 2, MaxItems: 2, Items: new(anyOf(scalarForms(lengthKey("", anyNumber))))}
	if k.has(asPoint) {
		forms = append(forms, point)
	}
	if k.has(asPoints) {
		forms = append(forms, schema{Type: "array", MinItems: 2, Items: &point})
	}
	if k.has(asRows) {
		forms = append(forms, schema{Type: "array", Items: &schema{Type: "array"}})
	}
	if k.has(asTable) {
		forms = append(forms, said.tableOf(k, key))
	}
	if k.has(asTableList) {
		entry := said.tableOf(k.each, key+".NAME")
		entry.Required = []string{"name"}
		forms = append(forms, schema{Type: "array", Items: &entry})
	}
	s := anyOf(forms)
	s.Description, s.Default = said.meaning(key), defaultOf(k)
	return s
}

func (said schemaWriter) tableOf(k *keySpec, key string) schema {
	s := schema{Type: "object", Properties: map[string]schema{}, Others: otherKeys{}}
	for _, inner := range k.keys {
		s.Properties[inner.name] = said.schemaOf(inner, strings.TrimPrefix(key+"."+inner.name, "."))
	}
	if k.each != nil {
		s.Others = otherKeys{new(said.schemaOf(k.each, key+".NAME"))}
	}
	return s
}

func scalarForms(k *keySpec) (forms []schema) {
	if k.has(asNumber | asAngle | asLength) {
		number := schema{Type: "number", Above: k.span.Above, AtLeast: k.span.AtLeast, Below: k.span.Below, AtMost: k.span.AtMost}
		if k.span.whole {
			number.Type = "integer"
		}
		forms = append(forms, number)
	}
	if k.has(asQuantity) && k.span.holds(0) {
		forms = append(forms, schema{Const: new(0.0)})
	}
	if k.has(asQuantity | asLength) {
		forms = append(forms, schema{Type: "string", Pattern: quantityPattern})
	}
	if k.has(asChoice) {
		forms = append(forms, schema{Type: "string", Enum: k.choices})
	}
	if k.has(asText | asDate) { // editors hand a TOML date to the schema as text
		forms = append(forms, schema{Type: "string"})
	}
	if k.has(asFlag) {
		forms = append(forms, schema{Type: "boolean"})
	}
	return forms
}

func anyOf(forms []schema) schema {
	if len(forms) == 1 {
		return forms[0]
	}
	return schema{AnyOf: forms}
}

func defaultOf(k *keySpec) json.RawMessage {
	if k.fallback == "" || json.Valid([]byte(k.fallback)) {
		return json.RawMessage(k.fallback)
	}
	return json.RawMessage(strconv.Quote(k.fallback))
}

// openScenarios lets a scenario set the keys of the case. It names stages and load cases, where the file lists them.
func openScenarios(root schema) {
	scenario := root.Properties["scenario"].Items
	overrides := map[string]schema{}
	for name, s := range root.Properties {
		override := schema{Reference: "#/properties/" + name}
		switch {
		case isMeta(path{name}):
			continue
		case s.Type == "array":
			byName := schema{Type: "object", Others: otherKeys{&schema{Type: "object", Properties: s.Items.Properties, Others: otherKeys{}}}}
			override = anyOf([]schema{byName, override})
		}
		overrides[name] = override
	}
	maps.Copy(scenario.Properties, overrides)
	// A dotted key may be written in quotes.
	scenario.Dotted = map[string]schema{`\.`: {}}
}
