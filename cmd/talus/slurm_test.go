//go:build unix

package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/app/slurm"
	"github.com/talus-fem/talus/internal/dev/testenv"
)

// queuedCase writes a case of 6 runs whose pool is a record outside its folder.
// It returns the command that runs it, and the two files.
func queuedCase(t *testing.T) (command, files []string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "cases")
	must(t, os.Mkdir(dir, 0o777))
	files = []string{filepath.Join(dir, "Zoë's column.toml"), filepath.Join(dir, "..", "pool.csv")}
	text := strings.Replace(read(t, column), "level.pond = 5", `level.pond = "../pool.csv"`, 1)
	must(t, os.WriteFile(files[0], []byte(text), 0o666))
	must(t, os.WriteFile(files[1], []byte("time (d),level (m)\n0,6\n4,5\n"), 0o666))
	return []string{"run", files[0], "--vary", "soil.clay.poisson=0.2,0.25,0.3", "--set", `title=Zoë's $HOME 100%`}, files
}

// fakeSlurm stands in for Slurm's programs. It returns the folder where sbatch
// lists its calls, and where the files "queue" and "refusal" set the answers.
func fakeSlurm(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, body := range map[string]string{
		"scontrol": "echo 'MaxArraySize = 4'",
		"squeue":   `[ ! -e queue ] || echo 71`,
		"sbatch":   `if [ -e refusal ]; then echo 'sbatch: error: Invalid account' >&2; exit 1; fi; echo "$*" >>calls; echo 71`,
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\ncd \"${0%/*}\"\n"+body+"\n"), 0o777))
	}
	t.Setenv("PATH", dir)
	return dir
}

func TestSlurmGetsOnlyWhatIsMissing(t *testing.T) {
	fake, out := fakeSlurm(t), t.TempDir()
	command, _ := queuedCase(t)
	run := func(status int, flags ...string) string {
		t.Helper()
		stdout, stderr := talus(t, status, slices.Concat(command, []string{"-o", out}, flags)...)
		return stdout + stderr
	}
	calls := func() []string { return strings.Split(strings.TrimSpace(read(t, fake, "calls")), "\n") }

	wantText(t, run(0, "--slurm", "--partition", "short", "--account", "dams", "--time", "5", "--mem", "1G", "--max-running", "2",
		"--threads", "3", "--sbatch", "qos=long", "--sbatch=--exclusive"), "Submitted job 71: 6 of 6 runs", "at most 2 each", "at most 4 tasks")
	const options = "--partition=short --account=dams --time=5 --mem=1G --cpus-per-task=3 --qos=long --exclusive"
	wantText(t, calls()[0], "--array=0-3%2 ", options, "task.sh")
	wantText(t, calls()[1], "--dependency=afterany:71", options, "gather.sh")

	must(t, os.WriteFile(filepath.Join(fake, "queue"), nil, 0o666))
	wantText(t, run(2, "--slurm"), "queued or running (71)")
	must(t, os.Remove(filepath.Join(fake, "queue")))
	wantText(t, run(2, "--slurm", "--set", "soil.clay.porosity=0.3"), "another case")

	run(0, "--shard", "1/2")
	wantText(t, run(0, "--slurm", "--resume"), "3 of 6 runs")
	wantText(t, calls()[2], "--array=1,3 ")
	wantText(t, run(1, "--slurm", "--tasks", "2", "--wait"), "3 of 6 runs are missing", "logs")
	wantText(t, calls()[4], "--array=1 ")

	run(0, "--shard", "2/2")
	wantText(t, run(0, "--slurm"), "nothing is submitted", "study.csv")
	if len(calls()) != 6 {
		t.Errorf("sbatch was called for %q", calls()[6:])
	}
}

func TestSlurmStaysOnTheClusterThatTookTheRuns(t *testing.T) {
	fake, out := fakeSlurm(t), t.TempDir()
	for name, body := range map[string]string{
		"sbatch": `echo "$*" >>calls; echo '71;east'`,
		"squeue": `echo "$*" >>questions; case "$*" in *--clusters=east*) [ ! -e queue ] || echo 71;; esac`,
	} {
		must(t, os.WriteFile(filepath.Join(fake, name), []byte("#!/bin/sh\ncd \"${0%/*}\"\n"+body+"\n"), 0o777))
	}
	command := []string{"run", column, "-o", out, "--slurm"}
	stdout, _ := talus(t, 1, append(command, "--wait")...) // the stand-in solves nothing
	wantText(t, stdout, "squeue --clusters=east --name=talus-", "scancel --clusters=east --name=talus-")
	wantText(t, strings.Split(read(t, fake, "calls"), "\n")[1], "--clusters=east --dependency=afterany:71", "gather.sh")
	wantText(t, strings.Split(read(t, fake, "questions"), "\n")[1], "--clusters=east")

	must(t, os.WriteFile(filepath.Join(fake, "queue"), nil, 0o666))
	_, stderr := talus(t, 2, command...)
	wantText(t, stderr, "queued or running (71)", "scancel --clusters=east")
}

func TestSlurmRefusals(t *testing.T) {
	fake, out := fakeSlurm(t), filepath.Join(t.TempDir(), "out")
	for want, flags := range map[string][]string{
		"add --slurm":       {"--partition", "short"},
		"not both":          {"--slurm", "--shard", "1/2"},
		"--tasks takes":     {"--slurm", "--tasks", "0"},
		"--array cannot":    {"--slurm", "--sbatch", "array=1-9"},
		"line break":        {"--slurm", "--account", "a\n#SBATCH --exclusive"},
		"soil.clay.poisson": {"--slurm", "--vary", "soil.clay.poisson=0.2,0.7"},
	} {
		_, stderr := talus(t, 2, append([]string{"run", column, "-o", out}, flags...)...)
		wantText(t, stderr, want)
	}
	for _, path := range []string{out, filepath.Join(fake, "calls")} {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("a refused command made %s", path)
		}
	}

	must(t, os.WriteFile(filepath.Join(fake, "refusal"), nil, 0o666))
	_, stderr := talus(t, 2, "run", column, "-o", out, "--slurm")
	wantText(t, stderr, "sbatch: error: Invalid account")
	must(t, os.Remove(filepath.Join(fake, "refusal")))
	talus(t, 0, "run", "--example", "dam", "-o", out, "--slurm") // the folder is not tied to the refused case
	if example, _ := talus(t, 0, "example", "dam"); read(t, out, "slurm", "case", "dam.toml") != example {
		t.Error("the example's copy differs from it")
	}

	t.Setenv("PATH", t.TempDir())
	_, stderr = talus(t, 2, "run", column, "-o", out, "--slurm")
	wantText(t, stderr, "sbatch is not on PATH", "--shard")
}

func TestRealSlurmGivesTheLocalTable(t *testing.T) {
	testenv.NeedSlurm(t)
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	call := func(status int, program string, args ...string) string {
		t.Helper()
		command := exec.CommandContext(ctx, program, args...)
		out, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() != status {
			t.Fatalf("%s %q: %v, want status %d\n%s", program, args, err, status, out)
		}
		return string(out)
	}
	top := t.TempDir()
	call(0, "go", "build", "-o", top, ".")
	command, files := queuedCase(t)
	run := func(status int, dir string, flags ...string) string {
		t.Helper()
		return call(status, filepath.Join(top, "talus"), slices.Concat(command, []string{"-o", filepath.Join(top, dir)}, flags)...)
	}
	run(0, "local", "--shard", "1/1")
	run(0, "local", "--gather")
	wantLocalTable := func(dir string) {
		t.Helper()
		if got, want := read(t, top, dir, "study.csv"), read(t, top, "local", "study.csv"); got != want || strings.Count(got, "completed") < 6 {
			t.Errorf("%s has\n%s\nwant\n%s", dir, got, want)
		}
	}

	const awkward = `Zoë's "100%j" $HOME`
	wantText(t, run(2, awkward, "--slurm", "--partition", "absent"), "invalid partition")
	run(0, awkward, "--slurm", "--wait", "--partition", "main", "--time", "5", "--mem", "200M", "--max-running", "2")
	wantLocalTable(awkward)

	// Held jobs cannot start before one is cancelled, and the case and its record are spoilt.
	said := run(0, "cancelled", "--slurm", "--sbatch", "hold")
	found := regexp.MustCompile(`(?s)job (\d+).*Job (\d+).*--name=(\S+)`).FindStringSubmatch(said)
	if found == nil {
		t.Fatalf("no jobs in:\n%s", said)
	}
	array, gathering, name := found[1], found[2], found[3]
	wantText(t, run(2, "cancelled", "--slurm"), "queued or running")
	for _, file := range files {
		must(t, os.Rename(file, file+".kept"))
		must(t, os.WriteFile(file, []byte("spoilt"), 0o666))
	}
	call(0, "scancel", array+"_1")
	call(0, "scontrol", "release", array+"_0,"+array+"_2,"+array+"_3,"+gathering)
	must(t, slurm.Wait(ctx, slurm.Selection{Name: name}))
	wantText(t, read(t, top, "cancelled", "slurm", "gather-"+gathering+".log"), "2 of 6 runs are missing: 2, 6")

	for _, file := range files {
		must(t, os.Rename(file+".kept", file))
	}
	wantText(t, run(0, "cancelled", "--slurm"), "2 of 6 runs, as tasks 1 ")
	must(t, slurm.Wait(ctx, slurm.Selection{Name: name}))
	wantLocalTable("cancelled")
}
