package casereader

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

// Contents returns the bytes of one of the scenario's Files, as they were read.
func (s *Scenario) Contents(file File) []byte { return s.contents[file.Path] }

func (c fileCache) contentsOf(files []File) map[string][]byte {
	contents := map[string][]byte{}
	for _, file := range files {
		contents[file.Path] = c[file.Path].data
	}
	return contents
}

// Reread reads a case that has been solved, in order to describe its results. It takes
// the files that the case names from memory, where a nil one is lost. It goes on past
// what it cannot read, and returns those errors with the scenarios, which must not be solved.
func Reread(name, source string, o Options, files map[string][]byte) ([]*Scenario, InputErrors) {
	tree, inputErr := parse(name, source)
	if inputErr != nil {
		return nil, InputErrors{*inputErr}
	}
	cache := fileCache{}
	for path, data := range files {
		cache[path] = newNamedFile(path, data)
		if data == nil {
			cache[path].err = errors.New("is not in the result folder")
		}
	}
	f, errs := parseFlags(o)
	l := loader{tree: tree, laws: builtInLaws(), fileCache: cache, options: o, errs: errs}
	c := &Case{}
	l.load(c, f)
	return c.Scenarios, l.errs.sorted()
}

// FromInputs returns a text and options that Reread turns into one scenario with
// the given inputs. It serves where the text of the case is lost.
func FromInputs(inputs []Setting) (source string, o Options) {
	var entries []string
	for _, input := range inputs {
		key, ok := parsePath(input.Key)
		if !ok {
			continue
		}
		if len(key) > 2 && (key[0] == "stage" || key[0] == "load_case") {
			entry := fmt.Sprintf("[[%s]]\nname = %s\n", key[0], strconv.Quote(key[1]))
			if !slices.Contains(entries, entry) {
				entries = append(entries, entry)
			}
		}
		if !input.Assumed {
			o.Set = append(o.Set, input.Key+"="+withoutImpliedUnit(input.Value))
		}
	}
	return "format = 1\n" + strings.Join(entries, ""), o
}

// withoutImpliedUnit removes the unit that an input shows after a list or an angle.
func withoutImpliedUnit(value string) string {
	if end := strings.LastIndex(value, "]"); strings.HasPrefix(value, "[") && end > 0 {
		return value[:end+1]
	}
	return strings.TrimSuffix(value, "°")
}

// ModelOn returns the model on the mesh that it was solved on, without the edges of
// its supports, boundaries and loads. The inputs are those in force at that time.
func (s *Scenario) ModelOn(mesh *meshes.Mesh, inputs []Setting) (*hm.Model, error) {
	m := s.plan.model
	m.Mesh = mesh
	if len(m.Soils) == len(mesh.Zones) {
		return &m, nil
	}
	m.Soils = nil // the zones came from a file that is lost
	for _, zone := range mesh.Zones {
		soil, ok := s.plan.soils[soilOf(zone, inputs)]
		if !ok {
			return nil, fmt.Errorf("the soil of zone %q is not known", zone)
		}
		m.Soils = append(m.Soils, soil)
	}
	return &m, nil
}

func soilOf(zone string, inputs []Setting) string {
	key := path{"zone", zone, "soil"}.String()
	if i := slices.IndexFunc(inputs, func(input Setting) bool { return input.Key == key }); i >= 0 {
		return inputs[i].Value
	}
	return ""
}
