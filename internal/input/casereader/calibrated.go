package casereader

import (
	"path/filepath"
	"strings"
)

// Text returns the case file with the values in place, for a folder other than its own. The
// flags and the chosen scenario are folded in. layoutKept is false if the comments and layout were lost.
func (c *Calibration) Text(values []float64, folder string) (text string, layoutKept bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	r, _ := c.read(c.overrides(values))
	tree := r.root.node
	tree.remove("scenario")
	tree.remove("vary")
	// A key that an override has displaced would conflict with it once both are in the file.
	for _, w := range r.warnings {
		if key, ok := parsePath(w.Key); ok && w.Problem == "ignored" && (strings.HasSuffix(w.Remedy, " replaces it") || strings.HasPrefix(w.Remedy, "it does not apply with")) {
			if parent := tree.find(key[:len(key)-1]); parent != nil {
				parent.remove(key[len(key)-1])
			}
		}
	}
	quoteTexts(tree, caseKeys())
	moved := map[*node]bool{nil: true}
	for _, key := range append(r.fileKeys, path{"sample", "calibration"}) {
		if n := tree.find(key); !moved[n] {
			n.kind, n.text, moved[n] = textNode, pathFrom(folder, r.dir, n.text), true
		}
	}
	return rewrite(c.source, tree)
}

// find returns the node at a key, or nil.
func (n *node) find(key path) *node {
	for _, part := range key {
		n = n.child(part)
	}
	return n
}

// quoteTexts makes text of the names that a flag gave as bare numbers.
func quoteTexts(n *node, spec *keySpec) {
	if spec == nil {
		return
	}
	for key, field := range n.fields {
		quoteTexts(field, spec.child(key))
	}
	if n.isTableList() {
		for _, item := range n.items {
			quoteTexts(item, spec.each)
		}
	}
	if spec.forms == asText && n.kind != tableNode && n.kind != listNode {
		n.kind = textNode
	}
}

// pathFrom returns the path from a folder to a file that the case names from its own folder, dir.
func pathFrom(folder, dir, name string) string {
	file := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(file) {
		return name
	}
	file, folder = resolved(filepath.Join(dir, file)), resolved(folder)
	if relative, err := filepath.Rel(folder, file); err == nil {
		return filepath.ToSlash(relative)
	}
	return filepath.ToSlash(file) // on another drive
}

func resolved(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		return absolute
	}
	return name
}
