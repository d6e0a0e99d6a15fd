package casereader

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// reader turns the tree of one scenario into typed values. It goes on past a
// error, and remembers which keys were asked for so as to refuse the rest.
type reader struct {
	root      *table
	laws      lawSet
	dir       string            // where the files that the case names are
	copies    string            // where their copies are, if those are to be read
	unit      string            // of bare lengths
	scale     float64           // metres in one unit
	picked    bool              // --scenario chose this scenario, so flags may undo what it sets
	opened    func(path string) // may be nil
	points    int
	tables    []*table
	findings  []finding
	warnings  InputErrors
	inputs    []Setting
	fileCache fileCache // shared by the scenarios
	files     []File    // those that this scenario names
	fileKeys  []path    // the keys that name them

	numbers map[string]numberRead // by key
}

// finding is an error with what is needed to decide whether it only repeats another.
type finding struct {
	InputError
	inValue bool   // the value is wrong whatever the rest of the case says
	table   *table // with lacking: the error is dropped if that key is there, misspelt
	lacking string
}

func newReader(root *node, dir string) *reader {
	r := &reader{dir: dir, fileCache: fileCache{}, unit: "m", scale: 1}
	r.root = value{r: r, node: root, spec: caseKeys()}.table()
	return r
}

func (r *reader) report(errs ...InputError) {
	for _, f := range errs {
		r.findings = append(r.findings, finding{InputError: f})
	}
}

func (r *reader) assume(key path, text string) {
	r.inputs = append(r.inputs, Setting{Key: key.String(), Value: text, Assumed: true})
}

// assumeWithin lists a default after the other inputs of its table.
func (r *reader) assumeWithin(parent path, key, text string) {
	place, prefix := len(r.inputs), parent.String()+"."
	for i, input := range r.inputs {
		if strings.HasPrefix(input.Key, prefix) {
			place = i + 1
		}
	}
	r.inputs = slices.Insert(r.inputs, place, Setting{Key: parent.with(key).String(), Value: text, Assumed: true})
}

// cleanly runs read and reports whether it found no error.
func (r *reader) cleanly(read func()) bool {
	before := len(r.findings)
	read()
	return len(r.findings) == before
}

// finish adds an error for each key that nobody asked for. Where that is a
// misspelling, it drops the error that the right key is missing.
func (r *reader) finish() {
	for _, t := range r.tables {
		for _, key := range t.unknown() {
			if meant := nearest(key, t.asked); meant != "" {
				r.findings = slices.DeleteFunc(r.findings, func(f finding) bool {
					return f.table == t && (f.lacking == meant || slices.Contains(t.pairs, [2]string{f.lacking, meant}))
				})
			}
			t.peek(key).refuse("unknown key", t.remedyForUnknown(key))
		}
	}
}

// table reads the keys of a TOML table. One that is absent reads as empty.
type table struct {
	value
	asked     []string
	excused   map[string]bool // keys that were dealt with but not read
	pairs     [][2]string     // keys of which the second may stand for the first
	abandoned bool            // an error has left it unclear which keys belong
	siblings  []string        // the names beside it, for an entry such as [zone.NAME]
}

func (t *table) unknown() []string {
	if t.node == nil || t.abandoned {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.node.keys), func(key string) bool {
		return t.excused[key] || slices.Contains(t.asked, key)
	})
}

func (t *table) remedyForUnknown(key string) string {
	if t != t.r.root && nearest(key, t.asked) == "" && slices.Contains(t.r.root.asked, key) && t.node.fields[key].kind != tableNode {
		return "move it above the first [table] of the file"
	}
	return suggest(key, t.asked)
}

// peek returns a key's value without making the key a known one.
func (t *table) peek(key string) value {
	v := value{r: t.r, key: t.key.with(key), spec: t.spec.child(key), near: t.at()}
	if t.node != nil {
		v.node = t.node.fields[key]
	}
	return v
}

// get returns the value of a key that may be absent.
func (t *table) get(key string) value {
	if !slices.Contains(t.asked, key) {
		t.asked = append(t.asked, key)
	}
	return t.peek(key)
}

// or returns the value of a key, or a default written as it would be after --set.
func (t *table) or(key, fallback string) value {
	v := t.get(key)
	if !v.given() {
		v.node, v.assumed = parseLoose(fallback, v.near, 0), true
	}
	return v
}

// need returns the value of a key that must be there.
func (t *table) need(key, example string) value {
	v := t.get(key)
	if !v.given() {
		t.lacks(key, "add it, as in "+key+" = "+example)
		v.broken = true
	}
	return v
}

func (t *table) lacks(key, remedy string) {
	if t.broken {
		return
	}
	f := t.peek(key).inputError("is missing", remedy)
	if t.node != nil && t.node.added {
		if near := nearest(t.name(), t.siblings); near != "" {
			f = t.inputError("is not in the case", fmt.Sprintf("did you mean %q? A new one needs all its keys", near))
		}
	}
	t.r.findings = append(t.r.findings, finding{InputError: f, table: t, lacking: key})
}

// dropFindings forgets what was wrong within a table that should not be there at all.
func (t *table) dropFindings() {
	prefix := t.key.String() + "."
	t.r.findings = slices.DeleteFunc(t.r.findings, func(f finding) bool { return strings.HasPrefix(f.Key+".", prefix) })
}

func (t *table) excuse(key string) {
	if t.excused == nil {
		t.excused = map[string]bool{}
	}
	t.excused[key] = true
}

// leftOver returns the values of those keys that are there and have not been dealt with.
func (t *table) leftOver(keys []string) (left []value) {
	for _, key := range keys {
		if v := t.peek(key); v.given() && !t.excused[key] && !slices.Contains(t.asked, key) {
			t.excuse(key)
			left = append(left, v)
		}
	}
	return left
}

// ignore gives one warning for the unread keys among those that belong to other models.
func (t *table) ignore(reason string, keys ...string) {
	var names []string
	for _, v := range t.leftOver(keys) {
		names = append(names, v.name())
	}
	if len(names) > 0 {
		t.warn("ignoring "+strings.Join(names, ", "), reason)
	}
}

// exclude refuses the unread keys among those that a choice rules out. Where
// an override made the choice, the keys that it has left behind are ignored.
func (t *table) exclude(choice value, keys ...string) {
	for _, v := range t.leftOver(keys) {
		if !choice.given() || t.abandoned {
			continue
		}
		why := fmt.Sprintf("does not apply with %s = %s", choice.name(), choice.node.brief())
		if choice.node.layer > v.node.layer {
			v.warn("ignored", "it "+why)
		} else {
			v.refuse(why, "remove it")
		}
	}
}

// either returns the values of two keys that say the same thing in different
// ways, of which at most one is given. One from an override displaces the other.
func (t *table) either(first, second string) (a, b value) {
	a, b = t.get(first), t.get(second)
	t.pairs = append(t.pairs, [2]string{first, second})
	if !a.given() || !b.given() {
		return a, b
	}
	winner, loser := &a, &b
	if b.node.layer > a.node.layer {
		winner, loser = &b, &a
	}
	switch {
	case winner.node.layer == loser.node.layer:
		loser.refuse("is given together with "+first, "keep one of the two")
	case loser.node.layer == fromVary, loser.node.layer == fromScenario && !t.r.picked:
		winner.refuse(fmt.Sprintf("would undo %s, which the scenarios set", loser.key), "pick one with --scenario, or set that key")
	default:
		loser.warn("ignored", winner.key.String()+" replaces it")
	}
	loser.node = nil
	return a, b
}

// entries returns the values of a table whose keys are the user's names, in the file's order.
func (t *table) entries() (all []value) {
	if t.node == nil {
		return nil
	}
	for _, name := range t.node.keys {
		t.excuse(name)
		v := t.peek(name)
		v.checkName(name)
		all = append(all, v)
	}
	return all
}

// sections returns each [KEY.NAME] of the table.
func (t *table) sections(key string) (all []*table) {
	group := t.get(key)
	if group.given() && group.node.kind == listNode {
		group.reject("is a list", fmt.Sprintf("head each one [%s.NAME], in single brackets", key))
		return nil
	}
	var inFile []string
	entries := group.table().entries()
	for _, v := range entries {
		if !v.node.added {
			inFile = append(inFile, v.name())
		}
	}
	for _, v := range entries {
		if v.node.kind != tableNode {
			group.reject("has keys of its own", fmt.Sprintf("give it a name, as in [%s.NAME]", key))
			continue
		}
		section := v.table()
		section.siblings = inFile
		all = append(all, section)
	}
	return all
}

// refer reports whether name is that of a [KIND.NAME], and refuses v if not.
func (v value) refer(name, kind string) bool {
	group := v.r.root.node.child(kind)
	if group.child(name) != nil {
		return true
	}
	remedy := fmt.Sprintf("add [%s]", path{kind, name})
	if names := group.names(); len(names) > 0 {
		remedy = suggest(name, names)
	}
	f := v.inputError(fmt.Sprintf("there is no %s %q", kind, name), remedy)
	v.r.findings = append(v.r.findings, finding{InputError: f, table: v.r.root, lacking: kind})
	return false
}

func (v value) checkName(name string) {
	if strings.TrimSpace(name) == "" || utf8.RuneCountInString(name) > maxName || strings.ContainsFunc(name, unicode.IsControl) {
		v.reject("is not usable as a name", fmt.Sprintf("give it 1 to %d characters on one line", maxName))
	}
}

// namedList returns each [[KEY]] of the table, keyed by its name.
func (t *table) namedList(key string) (all []*table) {
	list := t.get(key)
	if !list.given() {
		return nil
	}
	if !list.node.isTableList() {
		list.reject("is not a list of tables", fmt.Sprintf("head each one [[%s]], in double brackets, and give it a name", key))
		return nil
	}
	seen := map[string]bool{}
	for i, item := range list.node.items {
		label := fmt.Sprint(i + 1)
		if name := item.child("name"); name != nil && name.text != "" {
			label = name.text
		}
		entry := value{r: t.r, node: item, key: list.key.with(label), spec: list.spec.each}.table()
		if name := entry.need("name", `"drawdown"`); name.given() {
			if text, ok := name.word(); ok {
				name.checkName(text)
			}
			if seen[label] {
				name.reject(fmt.Sprintf("another %s is named %q", key, label), "rename one")
			}
			seen[label] = true
		}
		all = append(all, entry)
	}
	return all
}
