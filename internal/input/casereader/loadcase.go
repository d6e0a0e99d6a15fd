package casereader

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
)

// readFactorsOfSafety reads [safety] and each [[load_case]]. The settings are nil if no factor is wanted through the stages.
func readFactorsOfSafety(root *table, model *hm.Model) (*safety.Settings, []safety.LoadCase) {
	list := root.get("load_case")
	hasCases := list.given() && (!list.is(listNode) || len(list.node.items) > 0) // unset may have emptied it
	sharedTable := root.get("safety").table()
	shared := readSafety(sharedTable, hasCases)
	allMethods := slices.Clone(shared.Methods)
	var cases []safety.LoadCase
	if hasCases {
		for _, t := range root.namedList("load_case") {
			c := readLoadCase(t, shared, model)
			warnOfIdleKeys(t, c.Methods)
			cases, allMethods = append(cases, c), append(allMethods, c.Methods...)
		}
	}
	warnOfIdleKeys(sharedTable, allMethods)
	if shared.Methods == nil {
		return nil, cases
	}
	return &shared, cases
}

// warnOfIdleKeys warns of a key that acts in one method alone, if that is not among those that the table serves.
func warnOfIdleKeys(t *table, methods []safety.Method) {
	warn := func(key string, method safety.Method) {
		if v := t.peek(key); v.given() && !slices.Contains(methods, method) {
			v.warn("is not used by these methods", fmt.Sprintf("it acts only in %q", method))
		}
	}
	warn("interslice", safety.MorgensternPrice)
	warn("precision", safety.StrengthReduction)
}

// readLoadCase starts from the settings of [safety].
func readLoadCase(t *table, shared safety.Settings, model *hm.Model) safety.LoadCase {
	c := safety.LoadCase{Name: t.name(), Stage: readStageName(t.need("stage", `"full"`), model.Stages), Settings: shared}
	t.r.inputs = append(t.r.inputs, Setting{Key: t.key.with("name").String(), Value: c.Name})
	gives := func(keys ...string) bool {
		return slices.ContainsFunc(keys, func(key string) bool { return t.peek(key).given() })
	}
	// These place one slide between them, so they are inherited together or not at all.
	if gives("circle", "surface", "entry", "exit") {
		c.Circle, c.Surface, c.Entry, c.Exit = nil, nil, slip.Range{}, slip.Range{}
	}
	if gives("surface") {
		c.CirclesOnly = false
	}
	if !gives("methods") {
		c.Methods = safety.ForStage(shared.Methods, model, c.Stage)
		if len(c.Methods) == 0 {
			c.Methods = readMethods(t.or("methods", `["spencer"]`))
		}
	}
	readSafetyKeys(t, &c.Settings, t.get)
	return c
}

// readStageName returns the index of the stage that a value names.
func readStageName(v value, stages []hm.Stage) int {
	name, ok := v.text()
	var names []string
	for _, stage := range stages {
		names = append(names, stage.Name)
	}
	if ok && names != nil && !slices.Contains(names, name) {
		v.refuse(fmt.Sprintf("there is no stage %q", name), suggest(name, names))
	}
	return max(slices.Index(names, name), 0)
}

// inheritedKey returns the key of [safety] from which a load case takes a value that it does not give, or nil.
func (d *document) inheritedKey(f hm.Fault) path {
	if f.Part != "load_case" || d.tree.child(f.Part).child(f.Name).child(f.Field) != nil || d.tree.child("safety").child(f.Field) == nil {
		return nil
	}
	return path{"safety", f.Field}
}
