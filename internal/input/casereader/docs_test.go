package casereader

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/docs/reference"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/dev/testenv"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/seepage"
)

// keysRead returns every key that the reader asks a case for, with NAME for the user's names.
func keysRead(t *testing.T, text string, into map[string]bool) {
	t.Helper()
	tree, inputErr := parse("case.toml", text)
	if inputErr != nil {
		t.Fatal(inputErr)
	}
	r := newReader(tree, "")
	r.laws = builtInLaws()
	readVariants(r.root, flags{}, "")
	readPlan(r.root, &sectionCheck{})
	described := r.laws.withLaws(caseKeys())
	named := []string{"soil", "zone", "region", "line", "support", "boundary", "load", "lining", "profile", "piezometer", "weir", "survey", "stage", "scenario", "test"}
	for _, table := range r.tables {
		for _, key := range table.asked {
			full := table.key.with(key)
			if len(full) > 1 && slices.Contains(named, full[0]) {
				full[1] = "NAME"
			}
			into[full.String()] = true
			if !isDescribed(described, full) {
				t.Errorf("%s is read but not described in keys.go", full)
			}
		}
	}
}

func isDescribed(k *keySpec, key path) bool {
	for _, name := range key {
		k = k.child(name)
	}
	return k != nil
}

func addLawKeys(prefix string, keys []materials.Key, into map[string]bool) {
	for _, k := range keys {
		into[prefix+k.Name] = true
		addLawKeys(prefix+k.Name+".", k.Keys, into)
	}
}

const haverkampSoil = `soil.sand.retention.model = "haverkamp"`

// optionalTables opens the tables whose keys are read only where the table is given.
const optionalTables = `
water.air.content = 0.05
soil.clay.undrained_strength.gradient = "1 kPa/m"
soil.silt.undrained_strength.ratio = 0.2
soil.rock.power_envelope.a = 1
profile.core.along = [[0, 0], [0, 1]]
piezometer.P.at = [0, 0]
weir.W.length = 1
survey.S.at = [0, 0]
lining.ring.thickness = 1
heave.depth = 1
safety.tension_crack.depth = 1
`

func TestReferenceListsExactlyTheKeysRead(t *testing.T) {
	read := map[string]bool{}
	for _, text := range []string{example(t, "dam"), example(t, "strip"), everyKey(t), everyTest, everySafetyKey(t), haverkampSoil, optionalTables} {
		keysRead(t, text, read)
	}
	for _, spec := range builtInLaws() {
		addLawKeys("soil.NAME.", spec.Keys, read)
	}
	listed := map[string]bool{}
	for key := range meanings(reference.CaseFile()) {
		listed[key] = true
	}
	for _, key := range slices.Sorted(maps.Keys(read)) {
		if !listed[key] {
			t.Errorf("%s is read but not in the reference", key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(listed)) {
		if !read[key] {
			t.Errorf("%s is in the reference but not read", key)
		}
	}
}

func TestReferenceGivesTheEnginesDefaults(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "reference", "case-file.md"))
	if err != nil {
		t.Fatal(err)
	}
	solver, curve := hm.Settings{}.WithDefaults(), seepage.DefaultRetention(1)
	for pattern, want := range map[string]float64{
		"`tolerance` .* (\\S+) \\|":         solver.Tolerance,
		"`step_tolerance` .* (\\S+) \\|":    solver.StepTolerance,
		"`max_iterations` .* (\\S+) \\|":    float64(solver.MaxIterations),
		"`deviatoric_strain` .* (\\S+) \\|": criteria.Limits{}.WithDefaults().DeviatoricStrain,
		`alpha = (\S+)/H`:                   curve.Alpha,
		`/H and n = (\S+),`:                 curve.N,
	} {
		if m := regexp.MustCompile(pattern).FindSubmatch(page); m == nil || numberOf(string(m[1])) != want {
			t.Errorf("the reference should give %g at %s", want, pattern)
		}
	}
}
