package casereader

import (
	"fmt"
	"slices"
	"strings"
)

// variant is a case with some keys overridden: a [[scenario]], or one at a point of the grid.
type variant struct {
	name, scenario string
	overrides      []override
}

// axis is one key of the grid, with its values.
type axis struct {
	origin
	key    path
	values []*node
}

// leavesOf takes apart the tables of [vary] or a [[scenario]], where a key in
// quotes may be a dotted one.
func leavesOf(t *table, from layer) (leaves []override) {
	for _, name := range t.unknown() {
		t.excuse(name)
		key, ok := parsePath(name)
		if !ok || isMeta(key) {
			t.peek(name).reject("cannot be overridden here", "name a key of the case, such as water.compressibility")
			continue
		}
		leaves = append(leaves, overridesOf(key, t.node.fields[name], from)...)
	}
	return leaves
}

// isMeta reports whether a key is about the file or its scenarios, and so cannot differ between them.
func isMeta(key path) bool {
	return slices.Contains([]string{"format", "title", "report", "scenario", "vary", "sample", "study", "calibrate"}, key[0])
}

func readScenarios(root *table) (all []variant) {
	for _, t := range root.namedList("scenario") {
		v := variant{name: t.name(), scenario: t.name()}
		for _, item := range t.get("unset").list(0, maxKeys, `a list of keys, as ["boundary.blanket"]`) {
			text, _ := item.word()
			if key, ok := parsePath(text); ok && !isMeta(key) {
				v.overrides = append(v.overrides, override{item.at(), key, nil, fromScenario})
			} else if item.is(textNode) {
				item.reject(item.node.brief()+" is not a key that can be unset", `write it as "boundary.blanket"`)
			}
		}
		v.overrides = append(v.overrides, leavesOf(t, fromScenario)...)
		all = append(all, v)
	}
	return all
}

// readAxes returns the axes of [vary], less those that flags replace, and then those of --vary.
func readAxes(root *table, f flags) (axes []axis) {
	r := root.r
	for _, leaf := range leavesOf(root.get("vary").table(), fromVary) {
		replaces := func(a axis) bool { return a.key.overlaps(leaf.key) }
		if touches(f.overrides, leaf.key) || slices.ContainsFunc(f.axes, replaces) {
			r.warnings = append(r.warnings, leaf.inputError(leaf.key, "not varied as the file says", "a flag replaces it"))
			continue
		}
		axes = append(axes, axis{leaf.origin, leaf.key, leaf.value.items})
	}
	axes = append(axes, f.axes...)
	var sound []axis
	for _, a := range axes {
		if problem, remedy := a.check(sound, f); problem != "" {
			r.report(a.inputError(a.key, problem, remedy))
		} else {
			sound = append(sound, a)
		}
	}
	return sound
}

func (a axis) check(earlier []axis, f flags) (problem, remedy string) {
	switch {
	case len(a.values) == 0:
		return "has no list of values to vary over", `write "KEY" = [A, B, C] in [vary]`
	case isMeta(a.key):
		return "cannot be varied", "name a key of the case, such as water.compressibility"
	case touches(f.overrides, a.key):
		return "is both set and varied", "keep one of the two flags"
	case slices.ContainsFunc(earlier, func(b axis) bool { return b.key.overlaps(a.key) }):
		return "is varied twice", "give all its values at once"
	}
	seen := map[string]bool{}
	for _, n := range a.values {
		if seen[n.String()] {
			return fmt.Sprintf("has the value %s twice", n.brief()), "list each once"
		}
		seen[n.String()] = true
	}
	return "", ""
}

// label is the shortest end of the key that no other axis shares.
func (a axis) label(axes []axis) string {
	for start := len(a.key) - 1; start > 0; start-- {
		end := a.key[start:]
		shares := func(b axis) bool {
			return !slices.Equal(a.key, b.key) && slices.Equal(end, b.key[max(0, len(b.key)-len(end)):])
		}
		if !slices.ContainsFunc(axes, shares) {
			return strings.Join(end, ".")
		}
	}
	return strings.Join(a.key, ".")
}

// multiply returns each scenario at each point of the grid; the last axis runs fastest.
func (r *reader) multiply(variants []variant, axes []axis) []variant {
	for _, a := range axes {
		if len(variants)*len(a.values) > maxRuns {
			r.report(a.inputError(a.key, fmt.Sprintf("takes the case past the limit of %d runs", maxRuns), "vary fewer keys or values"))
			return nil
		}
		var grown []variant
		label := a.label(axes)
		for _, v := range variants {
			for _, n := range a.values {
				name := label + "=" + n.String()
				if v.name != "" {
					name = v.name + ", " + name
				}
				grown = append(grown, variant{name, v.scenario, slices.Concat(v.overrides, overridesOf(a.key, n, fromVary))})
			}
		}
		variants = grown
	}
	return variants
}

// refuseConflicts keeps a scenario's name true to what is run under it.
func (r *reader) refuseConflicts(scenarios []variant, axes []axis, f flags) {
	check := func(at origin, key path) {
		for _, s := range scenarios {
			if touches(s.overrides, key) {
				r.report(at.inputError(key, fmt.Sprintf("scenario %q sets this key too, so its name would no longer be true", s.name),
					"pick one scenario with --scenario NAME, or drop them all with --unset scenario"))
				return
			}
		}
	}
	for _, o := range f.overrides {
		check(o.origin, o.key)
	}
	for _, a := range axes {
		check(a.origin, a.key)
	}
}

// readVariants returns the runs that the case and the flags ask for.
func readVariants(root *table, f flags, wanted string) []variant {
	r := root.r
	scenarios, axes := readScenarios(root), readAxes(root, f)
	if len(scenarios) > maxScenarios {
		root.get("scenario").reject(fmt.Sprintf("there are more than the limit of %d", maxScenarios), "share them among several files")
		return nil
	}
	if wanted == "" {
		r.refuseConflicts(scenarios, axes, f)
	}
	if len(scenarios) == 0 {
		scenarios = []variant{{scenario: baseName}}
	}
	if i := slices.IndexFunc(scenarios, func(v variant) bool { return v.scenario == wanted }); i >= 0 {
		scenarios, wanted = scenarios[i:i+1], ""
	}
	variants := r.multiply(scenarios, axes)
	if len(variants) == 1 && variants[0].name == "" {
		variants[0].name = baseName
	}
	if wanted == "" || variants == nil {
		return variants
	}
	return r.pickRun(variants, wanted)
}

const baseName = "base"

// pickRun finds one point of the grid by its name or its folder.
func (r *reader) pickRun(variants []variant, wanted string) []variant {
	var names []string
	taken := folders{}
	for i, v := range variants {
		folder := taken.claim(v.name)
		switch {
		case wanted == v.name, wanted == folder:
			return variants[i : i+1]
		case v.scenario == baseName:
			names = append(names, folder)
		case !slices.Contains(names, v.scenario):
			names = append(names, v.scenario)
		}
	}
	r.report(InputError{File: "--scenario " + wanted, Problem: "the case has no such scenario", Remedy: suggest(wanted, names)})
	return nil
}
