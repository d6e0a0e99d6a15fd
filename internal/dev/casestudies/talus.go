package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// talus runs the program as a user does, so that the tables show what a user gets.
type talus struct {
	program string
	scratch string // holds the result folders
	data    string // holds the laboratory files
}

// summary is the part of summary.json that the tables use.
type summary struct {
	Scenarios []scenario `json:"scenarios"`
	Tests     []struct {
		HeldOut bool `json:"held_out"`
		Misfit  struct {
			Relative float64 `json:"relative"`
		} `json:"misfit"`
	} `json:"tests"`
}

type scenario struct {
	Name     string                     `json:"name"`
	Verdict  string                     `json:"verdict"`
	Settings map[string]json.RawMessage `json:"settings"`
	Stages   []stage                    `json:"stages"`
}

// setting returns the value, a number or a string, that the scenario gives a key.
func (s scenario) setting(key string) string { return strings.Trim(string(s.Settings[key]), `"`) }

// In a stage, a value that the run did not give is nil, so that it is never shown as 0.
type stage struct {
	Name         string                         `json:"name"`
	Status       string                         `json:"status"`
	Displacement *float64                       `json:"max_displacement_m"`
	Strain       *float64                       `json:"max_deviatoric_strain"`
	Yielded      *float64                       `json:"yielded_area_m2"`
	Areas        map[string]map[string]*float64 `json:"zone_area_m2"`
	Probes       map[string]struct {
		Pressure    *float64 `json:"pore_pressure_kpa"`
		Convergence *float64 `json:"convergence_m"`
	} `json:"probes"`
	Linings map[string]struct {
		MostThrust  *float64 `json:"thrust_max_kn_m"`
		LeastThrust *float64 `json:"thrust_min_kn_m"`
		Moment      *float64 `json:"moment_max_knm_m"`
	} `json:"linings"`
	Safety map[string]struct {
		Minimum *float64 `json:"minimum"`
	} `json:"safety"`
}

// last returns the last stage that the scenario began.
func (s scenario) last() stage {
	for _, st := range slices.Backward(s.Stages) {
		if st.Status != "not-run" {
			return st
		}
	}
	return stage{Status: "not-run"}
}

// example runs a built-in case on one thread and returns its scenarios.
func (t talus) example(ctx context.Context, name string, flags ...string) ([]scenario, error) {
	s, err := t.run(ctx, append([]string{"run", "--example", name, "--threads", "1", "--quiet"}, flags...)...)
	return s.Scenarios, err
}

// run runs a command and reads its summary. A run that reaches no answer is an error.
func (t talus) run(ctx context.Context, args ...string) (summary, error) {
	folder, err := os.MkdirTemp(t.scratch, "results")
	if err != nil {
		return summary{}, err
	}
	defer os.RemoveAll(folder)
	cmd := exec.CommandContext(ctx, t.program, slices.Concat(args, []string{"-o", folder})...)
	if out, err := cmd.CombinedOutput(); err != nil {
		return summary{}, fmt.Errorf("talus %s: %w\n%s", strings.Join(args, " "), err, out)
	}
	text, err := os.ReadFile(filepath.Join(folder, "summary.json"))
	if err != nil {
		return summary{}, err
	}
	var s summary
	err = json.Unmarshal(text, &s)
	return s, err
}
