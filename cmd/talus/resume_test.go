//go:build unix

package main

import (
	"bufio"
	"bytes"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

const plasticBank = "../../internal/analysis/batch/testdata/bank.toml"

// longRun is a case, long enough for several checkpoints, that is run in processes of its own.
type longRun struct {
	program string
	want    map[string]string
	takes   time.Duration
}

func (r *longRun) command(t *testing.T, dir string, flags ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), r.program, slices.Concat([]string{
		"run", plasticBank, "-o", dir, "--set", "mesh.size=1", "--set", "stage.drawdown.time_step=0.0075 d",
		"--set", `safety.methods=["bishop", "strength-reduction"]`, "--set", "safety.precision=0.05",
	}, flags)...)
}

// resume demands the unbroken run's files, and returns what was said.
func (r *longRun) resume(t *testing.T, dir string) string {
	t.Helper()
	said, err := r.command(t, dir, "--resume", "-q").CombinedOutput()
	if err != nil || !maps.Equal(contents(t, dir), r.want) {
		t.Errorf("not the unbroken run's files: %v\n%s", err, said)
	}
	return string(said)
}

func TestStoppedProcessesResumeToTheUnbrokenResult(t *testing.T) {
	testenv.Long(t)
	if testing.Short() {
		t.Skip("runs in other processes, where the race detector sees nothing")
	}
	r, dir := &longRun{program: filepath.Join(t.TempDir(), "talus")}, t.TempDir()
	command(t, ".", testenv.NeedProgram(t, "go"), "build", "-o", r.program, ".")
	began := time.Now()
	must(t, r.command(t, dir).Run())
	r.takes, r.want = time.Since(began), contents(t, dir)
	t.Run("SIGINT", func(t *testing.T) { r.signal(t, syscall.SIGINT) })
	t.Run("SIGTERM", func(t *testing.T) { r.signal(t, syscall.SIGTERM) })
	t.Run("full disk", r.fillDisk)
	t.Run("SIGKILL", r.kill)
}

func (r *longRun) kill(t *testing.T) {
	random, midway := rand.New(rand.NewPCG(6, 5)), 0
	for range 20 {
		dir := t.TempDir()
		run := r.command(t, dir)
		must(t, run.Start())
		time.Sleep(time.Duration(random.Float64() * float64(r.takes)))
		_ = run.Process.Kill() // it may just have ended
		_ = run.Wait()
		if strings.Contains(r.resume(t, dir), "resumes in stage") {
			midway++
		}
	}
	t.Logf("%d of 20 went on from within a stage, in a run of %v", midway, r.takes)
	if midway == 0 && r.takes > 2*time.Second {
		t.Error("no run had a checkpoint")
	}
}

// stopAfterAStage starts a run, signals it at the end of its first stage, and returns its exit status.
func stopAfterAStage(t *testing.T, run *exec.Cmd, signal os.Signal) int {
	t.Helper()
	progress, err := run.StderrPipe()
	must(t, err)
	must(t, run.Start())
	for lines, sent := bufio.NewScanner(progress), false; lines.Scan(); {
		if !sent && strings.Contains(lines.Text(), "100% of the stage") {
			must(t, run.Process.Signal(signal))
			sent = true
		}
	}
	_ = run.Wait() // the status tells the same
	return run.ProcessState.ExitCode()
}

func (r *longRun) signal(t *testing.T, signal os.Signal) {
	dir := t.TempDir()
	if status := stopAfterAStage(t, r.command(t, dir), signal); status != 130 {
		t.Fatalf("got status %d", status)
	}
	wantText(t, read(t, dir, "report.html"), "interrupted")
	wantText(t, r.resume(t, dir), "resumes in stage")
}

// fillDisk lets no file grow past a limit: one below a step's fields, then one below a checkpoint.
func (r *longRun) fillDisk(t *testing.T) {
	shell := testenv.NeedProgram(t, "sh")
	for _, blocks := range []string{"16", "1024"} {
		dir := t.TempDir()
		var said bytes.Buffer
		run := exec.CommandContext(t.Context(), shell, append([]string{"-c", "ulimit -f " + blocks + ` && exec "$@"`, "sh"}, r.command(t, dir).Args...)...)
		run.Stderr = &said
		if err := run.Run(); run.ProcessState.ExitCode() != 1 {
			t.Fatalf("got %v\n%s", err, &said)
		}
		wantText(t, said.String(), "cannot write", "file too large")
		r.resume(t, dir)
	}
}
