package casereader

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// statement is a header, or a key with its value, in the text of a case.
type statement struct {
	key        path // from the root; an entry of a list goes by its name
	within     int  // the parts of key that its header gives
	was        *node
	header     bool
	start, end int // of its whole lines
	from, to   int // of its value
}

// edit replaces a range of a text.
type edit struct {
	from, to int
	text     string
}

// rewriter changes the text of a case into one that has another tree.
type rewriter struct {
	source     string
	statements []statement // those that stay
	edits      []edit
	appended   strings.Builder
}

// rewrite changes as little of a text as it can so that it gives the wanted tree.
// If that fails, it writes the tree afresh and returns false.
func rewrite(source string, wanted *node) (text string, layoutKept bool) {
	if tree, inputErr := parse("", source); inputErr == nil {
		text = edited(source, tree, wanted)
		if got, inputErr := parse("", text); inputErr == nil && sameTree(got, wanted) {
			return text, true
		}
	}
	return edited("", newTable(origin{}), wanted), false
}

func edited(source string, tree, wanted *node) string {
	crlf := strings.Contains(source, "\r\n")
	source = strings.ReplaceAll(source, "\r\n", "\n")
	if source != "" && !strings.HasSuffix(source, "\n") {
		source += "\n"
	}
	w := rewriter{source: source}
	for _, s := range statementsOf(source, tree) {
		w.update(s, wanted.find(s.key))
	}
	w.addMissing(nil, wanted)
	slices.SortStableFunc(w.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	var out strings.Builder
	done := 0
	for _, e := range w.edits {
		out.WriteString(source[done:e.from] + e.text)
		done = e.to
	}
	text := out.String() + source[done:] + w.appended.String()
	if crlf {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// statementsOf takes a text that ends in a line break, with its tree.
func statementsOf(source string, tree *node) (all []statement) {
	var p unstable.Parser
	p.Reset([]byte(source))
	var header path
	table, begun := tree, map[*node]int{} // the entries of each list so far
	for p.NextExpression() {
		e := p.Expression()
		s := statement{header: e.Kind != unstable.KeyValue, key: header, was: table, within: len(header)}
		if s.header {
			s.key, s.was = nil, tree
		}
		for it := e.Key(); it.Next(); {
			part := it.Node()
			s.key, s.was = s.key.with(string(part.Data)), s.was.fields[string(part.Data)]
			s.start, s.to = strings.LastIndex(source[:part.Raw.Offset], "\n")+1, int(part.Raw.Offset+part.Raw.Length)
			if s.header && s.was.kind == listNode {
				if it.IsLast() {
					begun[s.was]++
				}
				s.was = s.was.items[begun[s.was]-1]
				s.key = s.key.with(nameOf(s.was))
			}
		}
		if s.header {
			header, table, s.within = s.key, s.was, len(s.key)
		} else {
			s.from, s.to = len(source)-len(strings.TrimLeft(source[s.to:], " \t=")), int(e.Raw.Offset+e.Raw.Length)
		}
		s.end = s.to + strings.Index(source[s.to:], "\n") + 1
		all = append(all, s)
	}
	return all
}

func nameOf(entry *node) string {
	if name := entry.child("name"); name != nil {
		return name.text
	}
	return ""
}

func (w *rewriter) update(s statement, wanted *node) {
	switch {
	case wanted == nil, s.header && wanted.kind != tableNode:
		w.edits = append(w.edits, edit{s.start, s.end, ""})
		return
	case !s.header && !sameTree(s.was, wanted):
		w.edits = append(w.edits, edit{s.from, s.to, wanted.literal()})
	}
	w.statements = append(w.statements, s)
}

// addMissing writes those parts of a table, or of a list of tables, that no statement gives.
func (w *rewriter) addMissing(key path, n *node) {
	for _, name := range n.keys {
		w.addKey(key.with(name), n.fields[name])
	}
	for _, entry := range n.items {
		if inner := key.with(nameOf(entry)); w.mentions(inner) {
			w.addMissing(inner, entry)
		} else {
			w.appendTable("[["+key.String()+"]]", entry)
		}
	}
}

func (w *rewriter) mentions(key path) bool {
	return slices.ContainsFunc(w.statements, func(s statement) bool { return shared(s.key, key) == len(key) })
}

func (w *rewriter) addKey(key path, n *node) {
	if slices.ContainsFunc(w.statements, func(s statement) bool { return !s.header && slices.Equal(s.key, key) }) {
		return
	}
	if w.mentions(key) || len(key) == 1 && n.isTableList() {
		w.addMissing(key, n)
		return
	}
	// The key follows the nearest statement under a header that can hold it.
	anchor, nearness := statement{}, 0
	for _, s := range w.statements {
		if common := shared(s.key, key); common >= max(s.within, nearness) && (common > 0 || len(key) == 1 && n.kind != tableNode) {
			anchor, nearness = s, common
		}
	}
	switch {
	case nearness == 0 && n.kind == tableNode:
		w.appendTable("["+key.String()+"]", n)
	case nearness == 0 && len(key) > 1:
		parent := newTable(origin{})
		parent.put(key[len(key)-1], n)
		w.appendTable("["+key[:len(key)-1].String()+"]", parent)
	default:
		w.edits = append(w.edits, edit{anchor.end, anchor.end, key[anchor.within:].String() + " = " + n.literal() + "\n"})
	}
}

func (w *rewriter) appendTable(header string, n *node) {
	w.appended.WriteString("\n" + header + "\n")
	for _, key := range n.keys {
		w.appended.WriteString(path{key}.String() + " = " + n.fields[key].literal() + "\n")
	}
}

// shared returns the number of parts with which two keys both begin.
func shared(a, b path) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// sameTree compares values, whatever the order of the keys.
func sameTree(a, b *node) bool {
	if a == nil || b == nil || a.kind != b.kind || a.text != b.text || !slices.EqualFunc(a.items, b.items, sameTree) {
		return false
	}
	return len(a.keys) == len(b.keys) && !slices.ContainsFunc(a.keys, func(key string) bool { return !sameTree(a.fields[key], b.fields[key]) })
}
