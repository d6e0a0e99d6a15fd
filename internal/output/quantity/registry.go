package quantity

import (
	"slices"

	"github.com/talus-fem/talus/hm"
)

// registered returns the quantities that frames and checkpoints store by name.
// A new one goes last, so that no column of history.csv moves.
func registered(m *hm.Model) []Quantity {
	return slices.Concat(internalVariables(m), []Quantity{
		{
			Key: "reaction", Title: "Support reaction", Unit: kilonewtonsPerMetre(), Shape: Vector, Location: Support, Applies: (*hm.Model).HasStress,
			Read: func(step *hm.Step, i int) Value { return vector(step.Reactions[i]) },
		},
		{
			Key: "reaction", Title: "Nodal reaction", Unit: kilonewtonsPerMetre(), Shape: Vector, Location: Node, Applies: hasSupports,
			Read: func(step *hm.Step, node int) Value { return vector(step.NodalReactions[node]) },
		},
	}, stressPathEntries(), openingEntries(), liningEntries(m))
}

func hasSupports(m *hm.Model) bool { return m.HasStress() && len(m.Supports) > 0 }
