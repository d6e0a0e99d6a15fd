package measured

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/talus-fem/talus/internal/app/runner"
)

// passageLength is the time given to each passage in s: the 120 s of its record, and a rest before the next.
const passageLength = 300

// writeShips lays the passages end to end, as levels over the assumed depth of water.
func writeShips(t *testing.T, file string) {
	t.Helper()
	const depth = 4
	text, start, passage := "time (s),canal (m),P2 (m),P4 (m)\n", -passageLength, ""
	for _, row := range readRows(t, "zaat-ship-drawdown.csv") {
		if row[0] != passage {
			start, passage = start+passageLength, row[0]
			if start > 0 { // the canal is still well before the next record begins
				text += fmt.Sprintf("%d,%d,,\n", start-passageLength/2, depth)
			}
		}
		text += fmt.Sprintf("%g,%.3f,%.3f,%.3f\n", float64(start)+number(t, row[1]), depth+number(t, row[2]), depth+number(t, row[3]), depth+number(t, row[4]))
	}
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// The first two passages are fitted, and the last two are predicted.
func TestTheCanalOfZaat(t *testing.T) {
	dir := t.TempDir()
	writeShips(t, filepath.Join(dir, "ships.csv"))
	if err := os.CopyFS(dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	request := runner.Request{File: filepath.Join(dir, "canal.toml"), Output: filepath.Join(dir, "fit"), Quiet: true, Stdout: t.Output(), Stderr: io.Discard}
	if err := runner.Calibrate(t.Context(), request); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(request.Output, "summary.json"))
	if err != nil {
		t.Fatal(err)
	}
	type misfit struct {
		Count int     `json:"count"`
		RMS   float64 `json:"rms"`
	}
	var summary struct {
		Instruments map[string]struct {
			After           misfit `json:"after"`
			Predicted       misfit `json:"held_out"`
			PredictedBefore misfit `json:"held_out_before"`
		} `json:"instruments"`
	}
	if err := json.Unmarshal(data, &summary); err != nil {
		t.Fatal(err)
	}
	// No answer is published, so this is a regression test of the figures in the manual.
	for _, name := range []string{"P2", "P4"} {
		in := summary.Instruments[name]
		t.Logf("%s: %+v", name, in)
		if in.After.Count == 0 || in.Predicted.Count == 0 || in.After.RMS > 0.02 || in.Predicted.RMS > 0.04 {
			t.Errorf("%s: %+v", name, in)
		}
	}
}
