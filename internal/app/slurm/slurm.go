// Package slurm hands jobs to a Slurm cluster through Slurm's own programs:
// sbatch, squeue and scontrol. It schedules nothing itself.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/input/shell"
)

// RefusedError is the answer of a Slurm program that failed, in its own words.
type RefusedError struct{ Program, Words string }

func (e *RefusedError) Error() string { return e.Program + " failed:\n" + e.Words }

// Available tells why jobs cannot be submitted from here, if they cannot.
func Available() error {
	for _, program := range []string{"sbatch", "squeue"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not on PATH", program)
		}
	}
	if os.Getenv("SBATCH_CLUSTERS") != "" {
		return errors.New("SBATCH_CLUSTERS would send jobs where squeue does not look (SLURM_CLUSTERS directs both)")
	}
	return nil
}

// Queued is a job that sbatch took. Its id means something only on its cluster,
// which is "" unless sbatch named one.
type Queued struct{ ID, Cluster string }

// Selection picks the jobs of one name. Names outlast ids, which Slurm forgets and reuses.
type Selection struct {
	Name    string
	Cluster string // "" for wherever Slurm's programs look by default
}

func (s Selection) options() []string { return append(onCluster(s.Cluster), "--name="+s.Name) }

// String gives the options with which squeue and scancel find the jobs.
func (s Selection) String() string { return shell.Quote(s.options()...) }

func onCluster(cluster string) []string {
	if cluster == "" {
		return nil
	}
	return []string{"--clusters=" + cluster}
}

// Submit writes the job's script and queues it. The remarks are sbatch's warnings.
func Submit(ctx context.Context, job Job) (queued Queued, remarks string, err error) {
	if err := job.Check(); err != nil {
		return Queued{}, "", err
	}
	if err := os.WriteFile(job.Script, []byte(job.text()), 0o666); err != nil {
		return Queued{}, "", fmt.Errorf("cannot write the batch script: %w", err)
	}
	out, remarks, err := call(ctx, "sbatch", job.arguments()...)
	if err != nil {
		return Queued{}, "", err
	}
	// The line is ID or ID;CLUSTER. A site's wrapper may print others around it.
	found := regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`).FindAllStringSubmatch(out, -1)
	if found == nil {
		return Queued{}, "", fmt.Errorf("sbatch gave no job id, but %q; see squeue %s", out, Selection{job.Name, job.Cluster})
	}
	last := found[len(found)-1]
	return Queued{ID: last[1], Cluster: last[2]}, remarks, nil
}

// Active returns the ids of the selected jobs that are queued or running. An array counts once.
func Active(ctx context.Context, jobs Selection) ([]string, error) {
	out, _, err := call(ctx, "squeue", append(jobs.options(), "--noheader", "--all", "--format=%F")...)
	var ids []string
	for _, id := range regexp.MustCompile(`(?m)^\d+$`).FindAllString(out, -1) {
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids, err
}

// Wait returns once no selected job is queued or running. It asks ever
// more rarely, to spare the controller, and sits out a short outage.
func Wait(ctx context.Context, jobs Selection) error {
	const longestPause, patience = 30 * time.Second, 10 // failures in a row
	failures := 0
	for pause := 500 * time.Millisecond; ; pause = min(pause*5/4, longestPause) {
		ids, err := Active(ctx, jobs)
		if err == nil && len(ids) == 0 {
			return nil
		}
		failures++
		if err == nil {
			failures = 0
		} else if failures == patience {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

func call(ctx context.Context, program string, args ...string) (stdout, stderr string, err error) {
	var out, errs bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = &out, &errs
	command.Env = slices.DeleteFunc(os.Environ(), interferes)
	command.WaitDelay = time.Second
	err = command.Run()
	stdout, stderr = strings.TrimSpace(out.String()), strings.TrimSpace(errs.String())
	switch {
	case err == nil:
		return stdout, stderr, nil
	case ctx.Err() != nil:
		return "", "", ctx.Err()
	case stdout+stderr == "":
		return "", "", fmt.Errorf("%s failed: %w", program, err)
	}
	return "", "", &RefusedError{program, strings.TrimSpace(stdout + "\n" + stderr)}
}

// interferes tells the variables that would hide jobs from squeue, or change the shape of ours.
func interferes(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	return strings.HasPrefix(name, "SQUEUE_") || name == "SBATCH_ARRAY_INX" || name == "SBATCH_WAIT" || name == "SBATCH_ERROR"
}
