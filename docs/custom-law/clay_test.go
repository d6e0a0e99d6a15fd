package main

import (
	"compress/zlib"
	"encoding/binary"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/lab"
	"github.com/talus-fem/talus/materials/lawtest"
)

// These are the values of layer.toml.
const (
	bulk, shear, strength, hardening = 10e6, 4e6, 60e3, 3e6 // Pa
	load                             = 300e3                // Pa
	thickness                        = 2                    // m
)

// In an oedometer the clay yields at a strain of strength/2G, under K + 4G/3
// times that. The rest of the load acts on K + (4G/3)·H/(3G + H).
const (
	yieldStrain = strength / (2 * shear)
	axialStrain = yieldStrain + (load-(bulk+4*shear/3)*yieldStrain)/(bulk+4*shear/3*hardening/(3*shear+hardening))
)

func clay() Clay { return Clay{Bulk: bulk, Shear: shear, Strength: strength, Hardening: hardening} }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) < 1e-4) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// vtuArray decodes an array of a VTU file. At its offset are four counts, the second its size in bytes, and then a zlib stream.
func vtuArray(t *testing.T, text, name string) []float32 {
	t.Helper()
	heading, blocks, _ := strings.Cut(text, "\n_")
	found := regexp.MustCompile(`Name="` + name + `" format="appended" offset="(\d+)"`).FindStringSubmatch(heading)
	if found == nil {
		t.Fatalf("the VTU file has no %s", name)
	}
	offset, err := strconv.Atoi(found[1])
	must(t, err)
	stream, err := zlib.NewReader(strings.NewReader(blocks[offset+16:]))
	must(t, err)
	values := make([]float32, binary.LittleEndian.Uint32([]byte(blocks[offset+4:]))/4)
	if err := binary.Read(stream, binary.LittleEndian, values); err != nil || len(values) == 0 {
		t.Fatalf("%s has %d values: %v", name, len(values), err)
	}
	return values
}

func TestClay(t *testing.T) {
	lawtest.Suite{
		Law:   clay(),
		Start: materials.Stress{50e3, 100e3, 50e3, 0},
		Step:  0.005, // a few such increments pass yield
		Admissible: func(state materials.State) bool {
			return state.Stress.Deviator() <= strength+hardening*state.Internal[0]+1e-6
		},
	}.Run(t)
}

func TestOnePointInAnOedometer(t *testing.T) {
	driver, err := lab.New(lab.Sample{Law: clay()})
	must(t, err)
	must(t, driver.Drive(lab.Oedometer(lab.TotalStress(materials.YY)), load))
	wantClose(t, "the axial strain", driver.Point().Strain[materials.YY], axialStrain)
}

func TestTheProgramSettlesALayer(t *testing.T) {
	dir, arguments := t.TempDir(), os.Args
	defer func() { os.Args = arguments }()
	os.Args = []string{"custom-law", "layer.toml", dir}
	main()

	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		must(t, err)
		return string(text)
	}
	rows, err := csv.NewReader(strings.NewReader(read("base/history.csv"))).ReadAll()
	must(t, err)
	last := func(column string) float64 {
		k := slices.Index(rows[0], column)
		if k < 0 {
			t.Fatalf("there is no %s among %q", column, rows[0])
		}
		value, err := strconv.ParseFloat(rows[len(rows)-1][k], 64)
		must(t, err)
		return value
	}
	wantClose(t, "the settlement", -last("probe.top.uy_m"), thickness*axialStrain)

	// At yield q = 2G(axial strain − 3/2 plastic strain) = strength + H × plastic strain.
	const plasticStrain = (2*shear*axialStrain - strength) / (3*shear + hardening)
	wantClose(t, "the plastic strain at the probe", last("probe.top.plastic_shear_strain"), plasticStrain)
	steps, err := filepath.Glob(filepath.Join(dir, "base", "fields_*.vtu"))
	must(t, err)
	for _, value := range vtuArray(t, read("base/"+filepath.Base(steps[len(steps)-1])), "plastic_shear_strain") {
		wantClose(t, "the plastic strain in the VTU file", float64(value), plasticStrain)
	}
	if !strings.Contains(read("report.html"), "hardening-clay") {
		t.Error("the report does not name the law")
	}
}
