package quantity

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
)

// liningEntries returns the extreme forces of each lining. They have no value before it is installed.
func liningEntries(m *hm.Model) []Quantity {
	entry := func(key, title string, unit Unit, read func(*history.LiningReading) float64) Quantity {
		return Quantity{
			Key: key, Title: title, Unit: unit, Location: Lining, Applies: (*hm.Model).HasStress,
			fromRow: func(row *history.Row, i int) Value {
				if !row.Linings[i].Installed {
					return scalar(math.NaN())
				}
				return scalar(read(&row.Linings[i]))
			},
		}
	}
	inflow := entry("inflow", "Inflow", squareMetresPerSecond(), func(r *history.LiningReading) float64 { return r.Inflow })
	inflow.Applies, inflow.hasItem = nil, func(i int) bool { return m.Linings[i].Draining }
	return []Quantity{
		entry("thrust_max", "Greatest thrust", kilonewtonsPerMetre(), func(r *history.LiningReading) float64 { return r.MaxThrust }),
		entry("thrust_min", "Least thrust", kilonewtonsPerMetre(), func(r *history.LiningReading) float64 { return r.MinThrust }),
		entry("shear_max", "Greatest shear force", kilonewtonsPerMetre(), func(r *history.LiningReading) float64 { return r.MaxShear }),
		entry("moment_max", "Greatest bending moment", Unit{"knm_m", "kN·m/m", Kilo}, func(r *history.LiningReading) float64 { return r.MaxMoment }),
		inflow,
	}
}

// openingEntries returns the quantities of an underground opening as a whole.
func openingEntries() []Quantity {
	entry := func(key, title string, unit Unit, read func(*history.OpeningReading) float64) Quantity {
		return Quantity{
			Key: key, Title: title, Unit: unit, Applies: history.HasOpening,
			fromRow: func(row *history.Row, _ int) Value {
				if row.Opening == nil {
					return scalar(math.NaN())
				}
				return scalar(read(row.Opening))
			},
		}
	}
	return []Quantity{
		entry("volume_loss", "Volume loss", Unit{}, func(r *history.OpeningReading) float64 { return r.VolumeLoss }),
		entry("mean_convergence", "Mean convergence", metres(), func(r *history.OpeningReading) float64 { return r.Convergence }),
	}
}
