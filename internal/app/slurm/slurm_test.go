//go:build unix

package slurm

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/input/shell"
)

// fake puts a shell script on PATH in place of every other program, and returns its path.
func fake(t *testing.T, name, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(path))
	return path
}

func TestLargestArray(t *testing.T) {
	for config, want := range map[string]int{
		"":                            1001,
		"MaxArraySize            = 4": 4,
		"MaxArraySize = 0":            0,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=1000,defer": 1000,
		"MaxArraySize = 50\nSchedulerParameters = max_array_tasks=1000":                       50,
		"MaxArraySize = 50\nSchedulerParameters = bf_max_job_array_resv=2":                    50,
		"MaxArraySize = 4000001\nMaxJobCount = 10000":                                         9999,
	} {
		fake(t, "scontrol", "echo "+shell.Quote("Configuration data\n"+config))
		if got := LargestArray(t.Context()); got != want {
			t.Errorf("%q: %d tasks, want %d", config, got, want)
		}
	}
	fake(t, "scontrol", "exit 1")
	if got := LargestArray(t.Context()); got != 1001 {
		t.Errorf("%d tasks with no answer, want Slurm's default", got)
	}
}

func TestDeal(t *testing.T) {
	for want, array := range map[string]Array{
		"0-3":       Deal([]int{0, 1, 2, 3, 4, 5, 6}, 4),
		"1":         Deal([]int{1, 5}, 4),
		"0,2-4,8-9": Deal([]int{2, 3, 8, 10, 14, 19}, 10),
		"0-1%5":     {Tasks: []int{0, 1}, MaxRunning: 5},
	} {
		if got := array.String(); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestOption(t *testing.T) {
	for text, want := range map[string]string{
		"qos=long": "--qos=long", "--exclusive": "--exclusive", "comment=a b=c": "--comment=a b=c", "wait-all-nodes=1": "--wait-all-nodes=1",
		"-p": "", "p=x": "", "qos long": "", "--": "", "array=1-2": "", "--arr=1": "", "--wrap=ls": "", "job-name=x": "",
	} {
		if got, err := Option(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestSubmitKeepsTextAsText(t *testing.T) {
	dir := filepath.Join(t.TempDir(), `Zoë's "dam" 100%a`)
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	program := fake(t, "talus", `printf '%s\n' "$@"`)
	sbatch := fake(t, "sbatch", `printf '%s\n' "$@" "$SBATCH_ARRAY_INX" >"$0.args"; echo Welcome; echo '41;east'; echo careful >&2`)
	t.Setenv("SBATCH_ARRAY_INX", "1-9")
	words := []string{"", "20 d", `it's "so"`, "$HOME `pwd` $(pwd)", `a\b`, "*", "~", "#SBATCH --time=1", "a;b&c|d", "{a,b}"}
	job := Job{
		Name: "study", Script: filepath.Join(dir, "task.sh"), Command: append([]string{program}, words...),
		Array: &Array{Tasks: []int{0, 2}, Shards: 3}, After: "40", Options: []string{"--account=a b"},
	}
	if id, remarks, err := Submit(t.Context(), job); id != (Queued{"41", "east"}) || remarks != "careful" || err != nil {
		t.Fatalf("job %q, remarks %q, %v", id, remarks, err)
	}
	want := strings.Join([]string{
		"--parsable", "--job-name=study", "--chdir=" + dir, "--array=0,2",
		"--output=" + strings.Replace(dir, "100%a", "100%%a", 1) + "/task-%A_%a.log", "--dependency=afterany:40", "--account=a b", job.Script, "", "",
	}, "\n")
	if got, err := os.ReadFile(sbatch + ".args"); string(got) != want {
		t.Errorf("sbatch got\n%s\nwant\n%s (%v)", got, want, err)
	}
	task := exec.CommandContext(t.Context(), "/bin/sh", job.Script)
	task.Env = []string{"SLURM_ARRAY_TASK_ID=2"}
	out, err := task.Output()
	if got := strings.Split(string(out), "\n"); !slices.Equal(got, append(words, "--threads", "1", "--shard", "3/3", "")) {
		t.Errorf("the task got %q (%v)", got, err)
	}
}

func TestSubmitRefusesWhatItCannotCarry(t *testing.T) {
	fake(t, "sbatch", "echo 1")
	dir := t.TempDir()
	script := filepath.Join(dir, "task.sh")
	for _, job := range []Job{
		{Script: script, Command: []string{"a\n#SBATCH --time=1"}},
		{Script: script, Options: []string{"--account=a\r#SBATCH --time=1"}},
		{Script: filepath.Join(dir, "a\nb", "task.sh")},
		{Script: filepath.Join(dir, `a\b`, "task.sh")},
	} {
		if err := os.MkdirAll(filepath.Dir(job.Script), 0o777); err != nil {
			t.Fatal(err)
		}
		if _, _, err := Submit(t.Context(), job); err == nil {
			t.Errorf("%+v was submitted", job)
		}
	}
}

func TestSubmitPassesOnFailures(t *testing.T) {
	for body, want := range map[string]string{
		"echo 'sbatch: error: Invalid account' >&2; exit 1": "sbatch: error: Invalid account",
		"exit 3":     "exit status 3",
		"echo hello": "no job id",
	} {
		fake(t, "sbatch", body)
		if _, _, err := Submit(t.Context(), Job{Script: filepath.Join(t.TempDir(), "task.sh")}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", body, err, want)
		}
	}
}

func TestActiveIgnoresTheUsersFilters(t *testing.T) {
	t.Setenv("SQUEUE_STATES", "RUNNING")
	fake(t, "squeue", `[ -n "$SQUEUE_STATES" ] || printf 'CLUSTER: east\n7\n7\n12\n'`)
	if ids, err := Active(t.Context(), Selection{Name: "study"}); !slices.Equal(ids, []string{"7", "12"}) {
		t.Errorf("%q, %v", ids, err)
	}
}

func TestWaitTakesNoOutageForAnEmptyQueue(t *testing.T) {
	squeue := fake(t, "squeue", `if [ -e "$0.failed" ]; then : >"$0.answered"; else : >"$0.failed"; exit 1; fi`)
	if err := Wait(t.Context(), Selection{Name: "study"}); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(squeue + ".answered"); err != nil {
		t.Error("it did not ask again")
	}
	fake(t, "squeue", "echo 7")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := Wait(ctx, Selection{Name: "study"}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("%v, while a job is queued", err)
	}
}
