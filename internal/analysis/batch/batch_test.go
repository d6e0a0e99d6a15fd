package batch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

type observer = func(*hm.Step) error

// sabotaged solves a small case twice over, and calls trouble at each step of
// the second stage of the scenario that comes first.
func sabotaged(ctx context.Context, t *testing.T, threads int, trouble func(dir string)) (*results.Run, error) {
	t.Helper()
	r := request{
		Example: "strip", Options: Options{Threads: threads, Output: t.TempDir()},
		Case: casereader.Options{Set: []string{"mesh.size=10"}, Vary: []string{"soil.clay.poisson=0.2,0.3"}},
	}
	run := r.build(t)
	b, err := open(run, r.Options)
	must(t, err)
	defer b.close()
	b.engine = func(ctx context.Context, m *hm.Model, from *hm.Checkpoint, observe observer) ([]hm.Outcome, error) {
		return hm.Resume(ctx, m, from, func(step *hm.Step) error {
			err := observe(step)
			if step.Stage == 1 && &m.Soils[0] == &run.Scenarios[0].Model.Soils[0] {
				trouble(filepath.Join(r.Output, run.Scenarios[0].Folder))
			}
			return err
		})
	}
	err = b.solveAll(ctx)
	if _, err := b.publish(); err != nil {
		t.Errorf("what was reached cannot be reported: %v", err)
	}
	return run, err
}

func statuses(run *results.Run) (all []hm.Status) {
	for _, s := range run.Scenarios {
		for _, outcome := range s.Outcomes {
			all = append(all, outcome.Status)
		}
	}
	return all
}

func TestAPanicSparesTheOtherScenarios(t *testing.T) {
	for _, threads := range []int{1, 2} {
		run, err := sabotaged(t.Context(), t, threads, func(string) { panic("slipped") })
		want := []hm.Status{hm.Completed, hm.Interrupted, hm.Completed, hm.Completed}
		if got := statuses(run); !slices.Equal(got, want) || kindOf(err) != failure {
			t.Fatalf("%d threads: %v, %v", threads, got, err)
		}
		if reason := run.Scenarios[0].Outcomes[1].Reason; !strings.Contains(reason, "slipped") {
			t.Errorf("the reason is %q", reason)
		}
	}
}

func TestAnInterruptionKeepsWhatWasReached(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run, err := sabotaged(ctx, t, 1, func(string) { cancel() })
	want := []hm.Status{hm.Completed, hm.Interrupted, hm.Interrupted, hm.NotRun}
	if got := statuses(run); !slices.Equal(got, want) || kindOf(err) != interruption {
		t.Errorf("%v, %v", got, err)
	}
	if run.Scenarios[0].End(1) == nil {
		t.Error("the step before the interruption is lost")
	}
}

func TestAWriteFailureIsNotAnAnswer(t *testing.T) {
	run, err := sabotaged(t.Context(), t, 1, func(dir string) {
		var err error
		for range 10 { // a file that is being written in the background may make the folder again
			err = errors.Join(os.RemoveAll(dir), os.WriteFile(dir, nil, 0o666))
			if err == nil {
				return
			}
		}
		t.Error(err)
	})
	if kindOf(err) != failure || !strings.Contains(err.Error(), "cannot write") {
		t.Errorf("got %v", err)
	}
	if run.Scenarios[0].Status() == hm.Completed || run.Scenarios[1].Status() != hm.Completed {
		t.Errorf("got %v", statuses(run))
	}
}

func TestASolverFailureIsNotAnAnswer(t *testing.T) {
	s := &results.Scenario{
		Model:    &hm.Model{Stages: []hm.Stage{{Name: "full"}, {Name: "drawdown"}}},
		Outcomes: []hm.Outcome{{Status: hm.Completed}, {Status: hm.NotConverged, Reason: "stalled"}},
	}
	if err := solverFailure(s); kindOf(err) != failure || !strings.Contains(err.Error(), `"drawdown": stalled`) {
		t.Errorf("got %v", err)
	}
}

func TestThreadsAreSharedOutInFull(t *testing.T) {
	for _, c := range []struct {
		threads, cores, scenarios int
		want                      []int
	}{
		{1, 16, 5, []int{1}}, {2, 16, 2, []int{1, 1}}, {8, 16, 1, []int{8}}, {8, 16, 3, []int{3, 3, 2}}, {2, 16, 9, []int{1, 1}},
		{2, 2, 9, []int{2, 2}}, {8, 8, 3, []int{8, 8, 8}}, {6, 6, 5, []int{2, 1, 1, 1, 1}},
	} {
		if got := shareThreads(c.threads, c.cores, c.scenarios); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v", c, got)
		}
	}
}
