package casereader

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/talus-fem/talus/internal/dev/testenv"
	"github.com/talus-fem/talus/materials"
)

// compiledSchema returns a check of a case's text by an independent validator.
func compiledSchema(t *testing.T, laws ...materials.Spec) func(text string) error {
	t.Helper()
	var out bytes.Buffer
	if err := WriteSchema(&out, laws); err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(&out)
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("case.json", document); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("case.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var tree map[string]any
		if err := toml.Unmarshal([]byte(text), &tree); err != nil {
			t.Fatal(err)
		}
		data, err := json.Marshal(tree)
		if err != nil {
			t.Fatal(err)
		}
		instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(instance)
	}
}

func TestSchemaAcceptsEveryCaseOfTheProject(t *testing.T) {
	validate := compiledSchema(t)
	texts := map[string]string{"every key": everyKey(t), "every test": everyTest, "every safety key": everySafetyKey(t)}
	for _, pattern := range []string{"examples/*.toml", "validation/*/*.toml", "validation/*/*/*.toml", "docs/guides/*/*.toml", "../shared/cases/*/*.toml"} {
		files, err := filepath.Glob(filepath.Join(testenv.Root(t), pattern))
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := ReadFile(file, Options{}); err == nil {
				texts[file] = string(text)
			}
		}
	}
	if len(texts) < 20 {
		t.Fatalf("found only %d cases", len(texts))
	}
	for name, text := range texts {
		if err := validate(text); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSchemaRefusesWhatTheReaderRefuses(t *testing.T) {
	validate := compiledSchema(t)
	for _, mistake := range []string{
		`[soil.a]` + "\nfrction = 30", `[soil.a]` + "\nyoung = 20e6", `[soil.a]` + "\nyoung = \"20e6\"", `[soil.a]` + "\nporosity = 35",
		`[soil.a]` + "\nmodel = \"mohr\"", `[soil.a]` + "\nfriction = \"30\"", `[soil.a]` + "\nretention = { model = \"gardner\", m = 1 }",
		"[probe]\na = [1, 2, 3]", "[zone.a]\noutline = [[0, 0], [1]]", "[boundary.a]\nkind = \"lake\"", "[solver]\nmax_iterations = 2.5",
		"[heave]\ndepth = 0", "[[stage]]\nkind = \"drained\"", "[[load_case]]\nname = \"a\"\nmethods = [\"bishop\", \"sarma\"]",
		"[[scenario]]\nname = \"a\"\nstage.drawdown.duraton = \"9 d\"", "[[scenario]]\nname = \"a\"\nwater.compressibility = 5e-7",
	} {
		if validate(mistake) == nil {
			t.Errorf("the schema accepts:\n%s", mistake)
		}
		if _, err := Read("case.toml", []byte(example(t, "strip")+"\n"+mistake), Options{}); err == nil {
			t.Errorf("the reader accepts:\n%s", mistake)
		}
	}
}

func TestSchemaHasTheKeysOfAnOutsideLaw(t *testing.T) {
	law := materials.ElasticSpec()
	law.Model = "mine"
	law.Keys = append(law.Keys, materials.Key{Name: "creep", Description: "The rate of creep"})
	const soil = "[soil.a]\nmodel = \"mine\"\ncreep = 1"
	if err := compiledSchema(t, law)(soil); err != nil {
		t.Error(err)
	}
	if compiledSchema(t)(soil) == nil {
		t.Error("the built-in schema accepts an outside law")
	}
}

func TestSchemaSaysWhatKeysMean(t *testing.T) {
	var out strings.Builder
	if err := WriteSchema(&out, nil); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"The unit weight of water, γw", `"default": "9.81 kN/m3"`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the schema lacks %s", want)
		}
	}
	if strings.Contains(out.String(), ".md") {
		t.Error("the schema holds a link of the manual")
	}
}
