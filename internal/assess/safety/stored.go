package safety

import (
	"bytes"
	"encoding/gob"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
)

const storedVersion = 1

// storedTracker is a Tracker in a checkpoint. The gob format matches fields by
// name, so they may be added to but not renamed.
type storedTracker struct {
	Version      int // 0 in the first format
	Last, Before snapshot
	Starts       warmStarts
	StageStart   snapshot

	// The first format kept the warm starts in these, by slip.Face. They are only read.
	Bishop, Spencer, Stresses [2][]slip.Surface
}

// MarshalBinary returns what the Tracker carries from one step to the next.
func (t *Tracker) MarshalBinary() ([]byte, error) {
	var data bytes.Buffer
	stored := storedTracker{Version: storedVersion, Last: t.last, Before: t.before, Starts: t.equilibrium.starts, StageStart: t.stageStart}
	err := gob.NewEncoder(&data).Encode(&stored)
	return data.Bytes(), err
}

// UnmarshalBinary restores that into a New Tracker of the same model and settings.
func (t *Tracker) UnmarshalBinary(data []byte) error {
	var stored storedTracker
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&stored); err != nil {
		return err
	}
	if stored.Version == 0 {
		stored.upgrade()
	}
	t.last, t.before, t.equilibrium.starts, t.stageStart = stored.Last, stored.Before, stored.Starts, stored.StageStart
	t.takeSoils(t.last.Stage)
	return nil
}

// upgrade moves what the first format stored to where it is now kept.
func (s *storedTracker) upgrade() {
	// That format had no Dry, which the saturations show.
	s.Last.Dry = !slices.ContainsFunc(s.Last.State.Saturation, func(saturation float64) bool { return saturation != 0 })
	add := func(method Method, byFace [2][]slip.Surface) {
		for face, surfaces := range byFace {
			for _, surface := range surfaces {
				s.Starts.set(warmStart{method, slip.Face(face), surface})
			}
		}
	}
	add(Bishop, s.Bishop)
	add(Spencer, s.Spencer)
	add(FEStress, s.Stresses)
}
