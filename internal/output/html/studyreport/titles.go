package studyreport

import (
	"regexp"
	"strings"

	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/words"
)

// outcomeTitle words the name of a column of study.csv, with its unit. One that it does not know stays as it is.
func outcomeTitle(name string) string {
	if m, ok := study.MisfitNamed(name); ok {
		return m.Title() + words.Only(m.Unit != "", " ("+m.Unit+")")
	}
	for _, form := range [][2]string{
		{`time_d`, "Time reached (d)"},
		{`max_displacement_m`, "Largest displacement (m)"},
		{`max_deviatoric_strain`, "Largest deviatoric strain εd"},
		{`safety\.(?P<method>[^.]+)\.minimum`, "Lowest factor of safety by"},
		{`safety\.(?P<method>[^.]+)\.yield_acceleration`, "Yield acceleration (g) by"},
		{`load_case\.(.+)\.(?P<method>[^.]+)\.factor`, "Factor of safety in “$1” by"},
		{`load_case\.(.+)\.(?P<method>[^.]+)\.yield_acceleration`, "Yield acceleration (g) in “$1” by"},
		{`heave\.exit_gradient`, "Exit gradient"},
		{`heave\.exit_factor`, "Factor against heave"},
		{`heave\.uplift_factor`, "Factor against uplift"},
		{`area\.(.+)\.deviatoric_strain_m2`, "Area past the limit on εd in “$1” (m²)"},
		{`lining\.(.+)\.inflow_m2_s`, "Inflow through lining “$1” (m²/s)"},
		{`boundary\.(.+)\.inflow_m2_s`, "Inflow through “$1” (m²/s)"},
		{`profile\.(.+)\.flow_m2_s`, "Flow across “$1” (m²/s)"},
		{`lining\.(.+)\.thrust_max_kn_m`, "Greatest thrust in “$1” (kN/m)"},
		{`lining\.(.+)\.thrust_min_kn_m`, "Least thrust in “$1” (kN/m)"},
		{`lining\.(.+)\.shear_max_kn_m`, "Greatest shear force in “$1” (kN/m)"},
		{`lining\.(.+)\.moment_max_knm_m`, "Greatest bending moment in “$1” (kN·m/m)"},
		{`volume_loss`, "Volume loss, as a share of the opening"},
		{`settlement_trough\.max_settlement_m`, "Greatest settlement of the surface (m)"},
		{`settlement_trough\.width_m`, "Width i of the settlement trough (m)"},
		{`face\.deconfinement`, "Deconfinement ratio λd"},
		{`probe\.(.+)\.ux_m`, "Horizontal displacement at “$1” (m)"},
		{`probe\.(.+)\.uy_m`, "Vertical displacement at “$1” (m)"},
		{`probe\.(.+)\.pore_pressure_kpa`, "Pore pressure at “$1” (kPa)"},
	} {
		pattern := regexp.MustCompile("^" + form[0] + "$")
		match := pattern.FindStringSubmatch(name)
		if match == nil {
			continue
		}
		title := pattern.ReplaceAllString(name, form[1])
		if i := pattern.SubexpIndex("method"); i >= 0 {
			title += " " + safety.Method(match[i]).ShortName()
		}
		return title
	}
	return name
}

// limitTitle words the name of a limit, which begins with that of its outcome.
func limitTitle(t *study.Table, name string) string {
	for _, outcome := range t.Outcomes {
		if bound, found := strings.CutPrefix(name, outcome+" "); found {
			return outcomeTitle(outcome) + " " + bound
		}
	}
	return words.Capital(name)
}

// keyTitle words a key of the case, as in "Friction of soil “clay”".
func keyTitle(key string) string {
	plain := strings.NewReplacer("_", " ", ".", " ").Replace
	named := regexp.MustCompile(`^(soil|zone|boundary|load|load_case|stage|support|line|lining|region)\.(?:"(.+)"|([^."]+))\.([\w.]+)$`)
	if parts := named.FindStringSubmatch(key); parts != nil {
		return words.Capital(plain(parts[4])) + " of " + plain(parts[1]) + " " + words.Quoted(parts[2]+parts[3])
	}
	if strings.Contains(key, `"`) {
		return key
	}
	return words.Capital(plain(key))
}

// inputTitle is keyTitle with the input's unit.
func inputTitle(in study.Input) string {
	return keyTitle(in.Key) + words.Only(in.Unit != "", " ("+in.Unit+")")
}
