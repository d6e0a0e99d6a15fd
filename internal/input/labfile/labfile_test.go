package labfile

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/input/sheet"
)

func read(t *testing.T, path string, o Options) *File {
	t.Helper()
	f, err := Read(path, o)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func parse(text string, o Options) (*File, error) {
	grid, err := sheet.Decode([]byte(text), sheet.Options{})
	if err != nil {
		return nil, err
	}
	return interpret("test.csv", grid, o)
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-4*math.Abs(b)+1e-12 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

// The samples hold q = ε/(1/40 MPa + ε/1500 kPa) under 400 kPa.
func TestDrainedInEachFormat(t *testing.T) {
	for _, name := range []string{"drained.dat", "drained.csv", "drained.xlsx"} {
		c := read(t, filepath.Join("testdata", name), Options{}).Triaxial[0]
		q := 0.12 / (1/40e6 + 0.12/1500e3)
		near(t, name, []float64{c.CellPressure, c.Axial[8], c.Q[8], c.P[8], c.Volumetric[8]}, 400e3, 0.12, q, 400e3+q/3, -0.014281)
		if !c.Drained || c.PorePressure != nil {
			t.Errorf("%s is not read as drained", name)
		}
	}
}

func TestUndrainedWithBackPressure(t *testing.T) {
	f := read(t, "testdata/undrained.txt", Options{})
	near(t, "p'", f.Triaxial[0].P, 200e3, 180e3, 160e3, 150e3)
	near(t, "u", f.Triaxial[0].PorePressure, 0, 40e3, 80e3, 100e3)
	if f.Kind != Undrained {
		t.Errorf("kind is %s", f.Kind)
	}
}

func TestConventionsGiveOneCurve(t *testing.T) {
	for _, text := range []string{
		"eps1 [%],epsv [%],q [kPa],p' [kPa]\n0,0,0,100\n1,0.2,90,130\n5,-1,300,200\n",
		"eps1 [-],epsv [-],q [MPa],p' [MPa]\n0,0,0,-0.1\n-0.01,-0.002,-0.09,-0.13\n-0.05,0.01,-0.3,-0.2\n",
		"Pression de confinement : 100 kPa\nDéformation axiale (%);Déformation volumique (%);Déviateur (kPa)\n0;0;0\n1;-0,2;90\n5;1;300\n",
		"Axialdehnung;Volumendehnung;Axialspannung;Zelldruck\n%;%;kN/m²;kN/m²\n0;0;100;100\n1;0,2;190;100\n5;-1;400;100\n",
		"Axial strain εa;εv;σ'1 / kPa;σ'3 / kPa\n0;0;100;100\n1;0.2;190;100\n5;-1;400;100\n",
		"εa (%),e,q (kPa),p (kPa)\n0,1,0,100\n1,0.996,90,130\n5,1.02,300,200\n",
		"εa (%),εr (%),q (kPa),σ3 (kPa),u (kPa)\n0,0,0,400,300\n1,-0.4,90,400,300\n5,-3,300,400,300\n",
		"εa (%),εv (%),q (kPa),p (kPa),σ3 (kPa),u (kPa)\n0,0,0,400,400,300\n1,0.2,90,430,400,300\n5,-1,300,500,400,300\n",
	} {
		f, err := parse(text, Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		c := f.Triaxial[0]
		near(t, text, slices.Concat(c.Axial, c.Volumetric, c.Q, c.P), 0, 0.01, 0.05, 0, 0.002, -0.01, 0, 90e3, 300e3, 100e3, 130e3, 200e3)
	}
}

func TestTestsOneUnderTheOther(t *testing.T) {
	f, err := parse("eps1 (%),q (kPa),p (kPa)\n0,0,100\n1,30,110\n5,60,120\n0,0,200\n1,60,220\n5,120,240\n", Options{})
	if err != nil || len(f.Triaxial) != 2 {
		t.Fatal(f, err)
	}
	near(t, "second", f.Triaxial[1].P, 200e3, 220e3, 240e3)
}

func TestRawReadings(t *testing.T) {
	c := read(t, "testdata/readings.csv", Options{Columns: []string{"displacement=1", "load=2", "volume=3"},
		Units: []string{"displacement=mm", "load=kN", "volume=cm3"}, Height: 0.1, Diameter: 0.05, CellPressure: 1e5}).Triaxial[0]
	start := math.Pi * 0.025 * 0.025 * 0.1
	area := (start - 8e-6) / 0.09 // the volume that is left over the height that is left
	near(t, "end", []float64{c.Axial[3], c.Volumetric[3], c.Q[3]}, 0.1, 8e-6/start, 600/area)
}

func TestOtherSamples(t *testing.T) {
	c := read(t, "testdata/oedometer.csv", Options{}).Compression[0]
	near(t, "stress", c.Stress, 0, 25e3, 100e3, 400e3, 100e3, 1600e3)
	near(t, "strain", c.Strain, 0, 0.01, 0.035, 0.1, 0.09, 0.18)
	w := read(t, "testdata/retention.dat", Options{}).Retention[0]
	near(t, "retention", slices.Concat(w.Suction, w.Saturation), 0, 1, 5, 100, 1, 0.95, 0.6, 0.25)
	if got := read(t, "testdata/summary.txt", Options{}).Summary[1]; got != (SummaryTest{"A2", 250e3, 600e3, 800e3, 32e6, 0}) {
		t.Errorf("summary: got %v", got)
	}
}

func TestAGS(t *testing.T) {
	f := read(t, "testdata/site.ags", Options{})
	want := []Specimen{
		{Name: "B1 2.00 m", Origin: Origin{Location: "B1"}, Apparatus: EffectiveTriaxial, Type: "CU", Stages: []Stage{{40e3, 80e3, 0, 0}, {70e3, 140e3, 0, 0}}, Reported: true, Cohesion: 0, Friction: 30},
		{Name: "B2 3.00 m", Origin: Origin{Location: "B2"}, Apparatus: EffectiveTriaxial, Type: "CD", Stages: []Stage{{60e3, 150e3, 0, 0}}},
		{Name: "B1 4.00 m", Origin: Origin{Location: "B1"}, Apparatus: TotalTriaxial, Type: "", Stages: []Stage{{80e3, 120e3, 0, 0}}},
		{Name: "B1 5.00 m", Origin: Origin{Location: "B1"}, Apparatus: ShearBox, Type: "SMALL SBOX", Stages: []Stage{{0, 0, 50e3, 30e3}, {0, 0, 100e3, 55e3}}, Reported: true, Cohesion: 5e3, Friction: 26.6},
	}
	if !reflect.DeepEqual(f.Strength, want) {
		t.Errorf("got %v, want %v", f.Strength, want)
	}
	near(t, "void ratio", f.Compression[0].VoidRatio, 0.9, 0.877, 0.85)
	if !strings.Contains(f.Notes[0], "Row 14") {
		t.Errorf("the stage without results is not noted: %q", f.Notes)
	}
}

func TestEachDoubtNamesAFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		text, flag string
		o          Options
	}{
		{"eps1,q (kPa),p (kPa)\n0,0,100\n0.1,30,110\n0.2,60,120\n", "--unit axial=", Options{Units: []string{"axial=fraction"}}},
		{"eps1 (-),q (kPa),p (kPa)\n0,0,100\n1,30,110\n5,60,120\n", "--unit axial=", Options{Units: []string{"axial=%"}}},
		{"eps1 (%),q,p\n0,0,100\n1,30,110\n2,60,120\n", "--unit stress=", Options{Units: []string{"stress=kPa"}}},
		{"eps1 (%),q (kPa),p' (kPa)\n0,0,100\n1,30,90\n2,60,70\n", "--kind undrained", Options{Kind: Undrained}},
		{"eps1 (%),q (kPa),epsv (%)\n0,0,0\n1,30,1\n2,60,2\n", "--cell-pressure", Options{CellPressure: 1e5}},
		{"eps1 (%),q (kPa),p (kPa),epsv (%)\n0,0,100,0\n1,60,120,-1\n2,60,120,-2\n", "--unit volumetric=+%", Options{Units: []string{"volumetric=+%"}}},
		{"eps1 (%),q (kPa),p (kPa)\n0,0,100\n-1,-30,110\n-2,-60,120\n", "--unit q=-kPa", Options{Units: []string{"q=-kPa"}}},
		{"eps1 (%),q (kPa),q (kPa),p (kPa)\n0,0,0,100\n1,30,1,110\n2,60,2,120\n", "--column q=", Options{Columns: []string{"q=2"}}},
		{"p (kPa),e\n10,1\n100,0.9\n1000,0.7\n", "--kind isotropic", Options{Kind: Isotropic}},
		{"sigma_v (kPa),settlement (mm)\n10,0\n100,1\n1000,2\n", "--height", Options{Height: 0.02}},
		{"x (cm),theta\n1,0.4\n100,0.2\n", "--column ROLE=", Options{Columns: []string{"suction=x"}}},
	} {
		_, err := parse(c.text, Options{})
		refused(t, err, c.flag)
		if _, err := parse(c.text, c.o); err != nil {
			t.Errorf("%s does not settle it: %v", c.flag, err)
		}
	}
}

// With q = (σ1 − σ3)/2 and p = (σ1 + σ3)/2 the strength would be wrong by half.
func TestHalfDeviatorIsRefused(t *testing.T) {
	_, err := parse("eps1 (%),epsv (%),q (kPa),p (kPa)\n0,0,0,100\n1,0.2,45,145\n5,1,150,250\n", Options{})
	refused(t, err, "q is σ1 − σ3")
}

func TestRowsWithoutAValue(t *testing.T) {
	const header = "eps1 (%),q (kPa),u (kPa)\n"
	f, err := parse(header+"0,0,0\n1,,20\n2,50,30\n3,60,35\n", Options{CellPressure: 1e5})
	if err != nil || !slices.Contains(f.Notes, "Rows that lack a value were left out: 3.") {
		t.Errorf("got %+v, %v", f, err)
	}
	_, err = parse(header+"0,,0\n1,40,20\n2,50,30\n3,60,35\n", Options{CellPressure: 1e5})
	refused(t, err, "row 2 lacks a value")
}

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.*")
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil && filepath.Ext(path) != ".xlsx" {
			f.Add(string(data), uint8(0))
		}
	}
	f.Add("dh (mm),F (N),dV (ml),u (kPa)\n0,0,0,0\n1,2,1,0\n2,5,2,0\n", uint8(1))
	kinds := []Kind{"", Drained, Undrained, Oedometer, Isotropic, Retention, Summary}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		file, err := parse(text, Options{Kind: kinds[int(kind)%len(kinds)], CellPressure: 1e5, Height: 0.1, Diameter: 0.05})
		if err != nil {
			return
		}
		var curves [][][]float64
		for _, c := range file.Triaxial {
			curves = append(curves, [][]float64{c.Axial, c.Q, c.P, c.Volumetric, c.PorePressure})
		}
		for _, c := range file.Compression {
			curves = append(curves, [][]float64{c.Stress, c.Strain, c.VoidRatio})
		}
		for _, c := range file.Retention {
			curves = append(curves, [][]float64{c.Suction, c.Saturation, c.WaterContent})
		}
		for _, curve := range curves {
			for _, v := range curve {
				if v != nil && len(v) != len(curve[0]) || slices.ContainsFunc(v, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
					t.Fatalf("uneven or not finite: %v", curve)
				}
			}
		}
	})
}
