// Package script puts ES modules into a page that is a single file, with no bundler.
//
// A browser loads a module only from an address. The page therefore carries
// the modules' text, and a short loader gives each a blob: address and writes
// that address into the modules that import it. Unlike an import map, of which
// Firefox has long allowed only one, this can be done any number of times in a page.
package script

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

//go:embed shared/*.js
var shared embed.FS

//go:embed loader.js
var loader string

// sharedPrefix starts the name by which any module imports one from the folder "shared".
const sharedPrefix = "talus/"

// importPattern matches a static import or re-export at the start of a line, and captures the module's name.
const importPattern = `(?m)^(?:import\s*|(?:import|export)\s[\w\s{},*$]*?\bfrom\s*)["']([^"'\n]+)["']`

// module is a module's text, cut at the names that it imports.
type module struct {
	Name    string   `json:"name"`
	Pieces  []string `json:"pieces"`
	Imports []int    `json:"imports"` // for each cut, the index of an earlier module
}

// Inline returns the text of an ordinary script that runs the module entry,
// with all that it imports. The page's content security policy must allow scripts from blob:.
func Inline(files fs.FS, entry string) (string, error) {
	g := graph{files: files, imports: regexp.MustCompile(importPattern)}
	if _, err := g.add(entry, nil); err != nil {
		return "", err
	}
	// Marshal escapes "<", so no module can end the script element.
	modules, err := json.Marshal(g.modules)
	if err != nil {
		return "", fmt.Errorf("script %s: %w", entry, err)
	}
	return fmt.Sprintf("{\n%s\nrunModules(%s);\n}\n", strings.Replace(loader, "export ", "", 1), modules), nil
}

// graph lists modules so that each follows those it imports.
type graph struct {
	files   fs.FS
	imports *regexp.Regexp
	modules []module
}

// add returns the index of a module, which was reached through the chain of importers.
func (g *graph) add(name string, importers []string) (int, error) {
	if i := slices.IndexFunc(g.modules, func(m module) bool { return m.Name == name }); i >= 0 {
		return i, nil
	}
	chain := append(slices.Clone(importers), name)
	if slices.Contains(importers, name) {
		return 0, fmt.Errorf("scripts import each other in a cycle: %s", strings.Join(chain, " imports "))
	}
	text, err := g.read(name)
	if err != nil {
		return 0, fmt.Errorf("script %s: %w", strings.Join(chain, " imports "), err)
	}
	m, done := module{Name: name, Imports: []int{}}, 0
	for _, match := range g.imports.FindAllStringSubmatchIndex(text, -1) {
		imported := text[match[2]:match[3]]
		if !strings.HasPrefix(imported, sharedPrefix) {
			imported = path.Join(path.Dir(name), imported)
		}
		index, err := g.add(imported, chain)
		if err != nil {
			return 0, err
		}
		m.Pieces, m.Imports, done = append(m.Pieces, text[done:match[2]]), append(m.Imports, index), match[3]
	}
	m.Pieces = append(m.Pieces, text[done:])
	g.modules = append(g.modules, m)
	return len(g.modules) - 1, nil
}

func (g *graph) read(name string) (string, error) {
	files := g.files
	if base, ok := strings.CutPrefix(name, sharedPrefix); ok {
		files, name = shared, "shared/"+base
	}
	text, err := fs.ReadFile(files, name)
	return string(text), err
}
