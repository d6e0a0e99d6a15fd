package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

func regions() []region {
	return []region{
		{page: "dam", name: "drawdown", compute: damTable},
		{page: "dam", name: "air", compute: damAirTable},
		{page: "dam", name: "compressibility", compute: compressibilityTable},
		{page: "hujeux", name: "density", compute: hujeuxTable},
		{page: "tunnel", name: "convergence", compute: tunnelTable},
		{page: "tunnel", name: "lining", compute: liningTable},
		{page: "mondely", name: "outcomes", compute: mondelyTable},
		{page: "mondely", name: "air", compute: mondelyAirTable, long: true},
		{page: "mondely", name: "fine", compute: mondelyFineTable, long: true},
		{page: "fitting", name: "karlsruhe", compute: fittingTable, needsData: true},
	}
}

const (
	compressibilityKey = "water.compressibility"
	millimetres        = 1000 // in a metre
	percent            = 100
)

// cell formats a result in the unit of its column. A missing result is a dash.
func cell(value *float64, scale float64, decimals int) string {
	if value == nil {
		return "–"
	}
	return strconv.FormatFloat(*value*scale, 'f', decimals, 64)
}

// upstreamArea is the area in m² of the region "upstream" that fails a criterion.
func (s stage) upstreamArea(criterion string) string {
	return cell(s.Areas[criterion]["upstream"], 1, 0)
}

func (s stage) lowestFactor(method string) string { return cell(s.Safety[method].Minimum, 1, 3) }

func damColumns() []string {
	return []string{"Status", "Largest displacement (mm)", "Largest εd (%)", "Pore pressure at `base` (kPa)", "εd > 2.5 % (m²)", "Local FS = 1 (m²)", "Bishop", "Spencer"}
}

// damCells returns the values of damColumns.
func (s stage) damCells() []string {
	return []string{
		s.Status, cell(s.Displacement, millimetres, 0), cell(s.Strain, percent, 1), cell(s.Probes["base"].Pressure, 1, 1),
		s.upstreamArea("deviatoric_strain"), s.upstreamArea("local_fs"), s.lowestFactor("bishop"), s.lowestFactor("spencer"),
	}
}

func damTable(ctx context.Context, t talus) (table, error) {
	scenarios, err := t.example(ctx, "dam")
	rows := table{append([]string{"Cw"}, damColumns()...)}
	for _, s := range scenarios {
		rows = append(rows, append([]string{s.setting(compressibilityKey)}, s.last().damCells()...))
	}
	return rows, err
}

// compressibilityTable has a row for each compressibility and a column for each duration.
func compressibilityTable(ctx context.Context, t talus) (table, error) {
	scenarios, err := t.example(ctx, "compressibility")
	rows := table{{"Cw"}}
	for _, s := range scenarios {
		if cw := s.setting(compressibilityKey); cw != rows[len(rows)-1][0] {
			rows = append(rows, []string{cw})
		}
		if len(rows) == 2 {
			rows[0] = append(rows[0], s.setting("stage.drawdown.duration"))
		}
		end := s.last()
		text := end.lowestFactor("bishop") + "; " + cell(end.Strain, percent, 1) + " %"
		if end.Status != "completed" {
			text += "; " + end.Status
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], text)
	}
	return rows, err
}

// A variant is an example with some flags, and the name of its rows.
type variant struct {
	label string
	flags []string
}

func hujeuxTable(ctx context.Context, t talus) (table, error) {
	rows := table{{"Run", "Cw", "Status", "Largest displacement (m)", "εd > 2.5 % (m²)", "Local FS < 1 (m²)", "d²W < 0 (m²)"}}
	for _, v := range []variant{
		{"The example, p_c0 = 200 kPa", nil},
		{"Half the element sizes, steps of 3 h", []string{
			"--scenario", "incompressible", "--set", "mesh.size=1.5", "--set", "boundary.reservoir.mesh_size=0.6",
			"--set", "boundary.blanket.mesh_size=0.6", "--set", "stage.drawdown.time_step=3 h",
		}},
		{"Looser fill, p_c0 = 100 kPa", []string{"--set", "soil.silty_sand.critical_pressure=100 kPa"}},
		{"Denser fill, p_c0 = 400 kPa", []string{"--set", "soil.silty_sand.critical_pressure=400 kPa"}},
	} {
		// The table has no factor of safety, so the searches are spared.
		scenarios, err := t.example(ctx, "dam-hujeux", append(v.flags, "--unset", "safety")...)
		if err != nil {
			return nil, err
		}
		for _, s := range scenarios {
			end := s.last()
			rows = append(rows, []string{
				v.label, s.setting(compressibilityKey), end.Status, cell(end.Displacement, 1, 2),
				end.upstreamArea("deviatoric_strain"), end.upstreamArea("local_fs"), end.upstreamArea("second_order_work"),
			})
		}
	}
	return rows, nil
}

func tunnelTable(ctx context.Context, t talus) (table, error) {
	rows := table{{"Soil", "K0", "Status", "Crown (mm)", "Haunch (mm)", "Wall (mm)", "Yielded (m²)"}}
	for _, v := range []variant{
		{"", nil},
		{", refined", []string{
			"--vary", "zone.ground.soil=cam_clay", "--set", "mesh.size=20", "--set", "zone.gallery.mesh_size=0.2", "--set", "stage.excavation.increments=20",
		}},
	} {
		scenarios, err := t.example(ctx, "tunnel", v.flags...)
		if err != nil {
			return nil, err
		}
		for _, s := range scenarios {
			end := s.last()
			row := []string{"`" + s.setting("zone.ground.soil") + "`" + v.label, s.setting("stage.in_situ.k0"), end.Status}
			for _, probe := range []string{"crown", "haunch", "wall"} {
				row = append(row, cell(end.Probes[probe].Convergence, millimetres, 1))
			}
			rows = append(rows, append(row, cell(end.Yielded, 1, 1)))
		}
	}
	return rows, nil
}

func liningTable(ctx context.Context, t talus) (table, error) {
	rows := table{{"Soil", "K0", "Status", "Largest thrust (kN/m)", "Least thrust (kN/m)", "Largest moment (kN·m/m)", "Crown (mm)", "Wall (mm)", "Yielded (m²)"}}
	for _, v := range []variant{
		{"", nil},
		{", refined", []string{
			"--vary", "zone.ground.soil=hyperbolic,cam_clay", "--vary", "stage.in_situ.k0=0.5,1.5",
			"--set", "mesh.scale=0.5", "--set", "stage.advance.increments=14", "--set", "stage.lined.increments=6",
		}},
	} {
		scenarios, err := t.example(ctx, "tunnel-lined", v.flags...)
		if err != nil {
			return nil, err
		}
		for _, s := range scenarios {
			end := s.last()
			ring := end.Linings["ring"]
			rows = append(rows, []string{
				"`" + s.setting("zone.ground.soil") + "`" + v.label, s.setting("stage.in_situ.k0"), end.Status,
				cell(ring.MostThrust, 1, 0), cell(ring.LeastThrust, 1, 0), cell(ring.Moment, 1, 1),
				cell(end.Probes["crown"].Convergence, millimetres, 1), cell(end.Probes["wall"].Convergence, millimetres, 1), cell(end.Yielded, 1, 1),
			})
		}
	}
	return rows, nil
}

func mondelyTable(ctx context.Context, t talus) (table, error) {
	scenarios, err := t.example(ctx, "mondely", "--set", "soil.clay.friction=25")
	rows := table{{"History", "Cw", "Last stage", "Status", "Bishop", "εd > 2.5 % (m²)", "Local FS = 1 (m²)", "d²W < 0 (m²)"}}
	for _, s := range scenarios {
		end := s.last()
		history, _, _ := strings.Cut(s.Name, ",")
		rows = append(rows, []string{
			"`" + history + "`", s.setting(compressibilityKey), "`" + end.Name + "`", end.Status, cell(end.Safety["bishop"].Minimum, 1, 2),
			end.upstreamArea("deviatoric_strain"), end.upstreamArea("local_fs"), end.upstreamArea("second_order_work"),
		})
	}
	return rows, err
}

func fittingTable(ctx context.Context, t talus) (table, error) {
	rows := table{{"Sand", "Fit", "Worst of the four fitted tests (%)", "Predicted test (%)"}}
	for _, sand := range []struct {
		name  string
		first int // the number of the first of five tests, which go by rising cell pressure
	}{{"Loose", 1}, {"Dense", 21}} {
		file := func(i int) string { return filepath.Join(t.data, fmt.Sprintf("TMD%d.dat", sand.first+i)) }
		for _, model := range []string{"duncan", "duncan --refine", "hujeux", "hardening-soil", "hardening-soil --refine"} {
			args := []string{"fit", file(0), file(1), file(3), file(4), "--predict", file(2), "--model"}
			s, err := t.run(ctx, append(args, strings.Fields(model)...)...)
			if err != nil {
				return nil, err
			}
			var fitted, predicted *float64
			for _, test := range s.Tests {
				switch misfit := test.Misfit.Relative; {
				case test.HeldOut:
					predicted = &misfit
				case fitted == nil || misfit > *fitted:
					fitted = &misfit
				}
			}
			rows = append(rows, []string{sand.name, "`" + model + "`", cell(fitted, percent, 1), cell(predicted, percent, 1)})
		}
	}
	return rows, nil
}
