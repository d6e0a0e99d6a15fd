package runner

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/talus-fem/talus/internal/app/slurm"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/input/shell"
	"github.com/talus-fem/talus/internal/output/results"
)

// Cluster is how a study goes to Slurm.
type Cluster struct {
	Options    []string // for sbatch
	Tasks      int      // the most to share the runs among; 0 for usualTasks
	MaxRunning int      // tasks at once; 0 for no limit
	Wait       bool     // until the jobs have ended, and then gather
}

// usualTasks is our own bound on an array, where a cluster would take a larger one.
const usualTasks = 1000

// A submission is a campaign whose runs Slurm solves.
type submission struct {
	*campaign
	cluster      Cluster
	home         string // the absolute path of DIR/slurm
	task, finish slurm.Job
	jobs         slurm.Selection // both of them
}

// Submit queues the runs of a study that are not yet done as a job array, and a job that gathers them.
func Submit(ctx context.Context, request Request, cluster Cluster) error {
	if err := slurm.Available(); err != nil {
		return BadInput(fmt.Errorf("cannot use --slurm: %w; submit from a login node of the cluster, or give each job of another scheduler --shard I/N", err))
	}
	p, err := openCampaign(request)
	if err != nil {
		return err
	}
	printNotices(p.Stderr, &results.Run{Notices: p.c.Notices})
	s := &submission{campaign: p, cluster: cluster}
	if err := s.describeJobs(); err != nil {
		return err
	}
	queued, err := s.submit(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return ErrInterrupted
	case err != nil:
		return blameFolder(err)
	case queued && !cluster.Wait:
		return nil
	case queued:
		if err := slurm.Wait(ctx, s.jobs); err != nil {
			if ctx.Err() != nil {
				err = ErrInterrupted
			}
			return fmt.Errorf("%w; the jobs go on, and scancel %s stops them", err, s.jobs)
		}
	}
	err = blameFolder(p.runWhole(ctx)) // which only gathers, for an opened campaign
	if err != nil && len(p.store.Missing(study.Shard{})) > 0 {
		err = fmt.Errorf("%w\nthe logs in %s tell why; the same command again submits only what is missing", err, s.home)
	}
	return err
}

// describeJobs words both jobs, and refuses them before anything is written.
func (s *submission) describeJobs() error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := filepath.Abs(s.store.Dir)
	if err != nil {
		return err
	}
	s.home = filepath.Join(dir, "slurm")
	command := []string{program, "run", s.frozenCase(), "--output=" + dir}
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				command = append(command, flag+"="+value)
			}
		}
	}
	add("--unset", s.Options.Unset...)
	add("--set", s.Options.Set...)
	add("--vary", s.Options.Vary...)
	add("--scenario", s.Options.Scenario)
	if len(s.c.Study.Copies()) > 0 {
		add("--copies", s.frozenFiles())
	}
	s.task = slurm.Job{Script: filepath.Join(s.home, "task.sh"), Command: command, Options: s.cluster.Options}
	s.finish = slurm.Job{Script: filepath.Join(s.home, "gather.sh"), Command: append(command, "--gather"), Options: s.cluster.Options}
	if err := s.task.Check(); err != nil {
		return BadInput(err)
	}
	return nil
}

func (s *submission) frozenCase() string  { return filepath.Join(s.home, "case", s.fileName()) }
func (s *submission) frozenFiles() string { return filepath.Join(s.home, "files") }

// clusterFile names the cluster that took the last submission, if sbatch named one.
func (s *submission) clusterFile() string { return filepath.Join(s.home, "cluster") }

// submit tells whether there was anything to queue.
func (s *submission) submit(ctx context.Context) (queued bool, err error) {
	fresh := !study.Holds(s.store.Dir)
	if err := s.join(ctx); err != nil {
		return false, err
	}
	lock, err := s.claim(ctx)
	if err != nil {
		return false, err
	}
	defer lock.Close()
	missing := s.store.Missing(study.Shard{})
	if len(missing) == 0 {
		fmt.Fprintf(s.Stderr, "notice: all %d runs are done, so nothing is submitted\n", s.store.Runs)
		return false, nil
	}
	array, err := s.queueRuns(ctx, missing)
	if err != nil {
		if fresh && ExitStatus(err) == ExitBadInput { // so that the folder still takes a changed case
			_, _ = study.Discard(s.store.Dir) // the refusal is the error to tell
		}
		return false, err
	}
	s.jobs.Cluster = array.Cluster
	if err := os.WriteFile(s.clusterFile(), []byte(array.Cluster+"\n"), 0o666); err != nil {
		fmt.Fprintf(s.Stderr, "notice: the runs are queued, but a later command may not find them: %s\n", printable(err.Error()))
	}
	return true, s.announce(array.ID, s.queueGathering(ctx, array), missing)
}

// claim keeps other submissions out, and refuses while an earlier one is in the queue.
func (s *submission) claim(ctx context.Context) (*flock.Flock, error) {
	if err := os.MkdirAll(s.home, 0o777); err != nil {
		return nil, err
	}
	place, err := filepath.EvalSymlinks(s.home) // one name, however the folder is spelt
	if err != nil {
		return nil, err
	}
	digest := sha256.Sum256([]byte(place))
	name := fmt.Sprintf("talus-%x", digest[:6])
	s.task.Name, s.finish.Name = name, name

	lock, busy, err := results.TryLock(filepath.Join(s.home, ".talus-lock"))
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s: %w", s.home, err)
	}
	if busy {
		return nil, &results.BusyError{Path: s.store.Dir}
	}
	cluster, _ := os.ReadFile(s.clusterFile()) // absent before the first submission
	s.jobs = slurm.Selection{Name: name, Cluster: strings.TrimSpace(string(cluster))}
	ids, err := slurm.Active(ctx, s.jobs)
	if len(ids) > 0 {
		err = BadInput(fmt.Errorf("%s still has jobs queued or running (%s); wait for them to end, or stop them with scancel %s",
			s.store.Dir, strings.Join(ids, ", "), s.jobs))
	}
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return lock, nil
}

// freeze stores the very bytes that were checked.
func (s *submission) freeze() error {
	files := map[string][]byte{s.frozenCase(): []byte(s.c.Source)}
	for name, data := range s.c.Study.Copies() {
		files[filepath.Join(s.frozenFiles(), name)] = data
	}
	for path, data := range files {
		err := os.MkdirAll(filepath.Dir(path), 0o777)
		if err == nil {
			err = os.WriteFile(path, data, 0o666)
		}
		if err != nil {
			return fmt.Errorf("cannot copy the case for its jobs: %w", err)
		}
	}
	return nil
}

func (s *submission) queueRuns(ctx context.Context, missing []int) (slurm.Queued, error) {
	largest := slurm.LargestArray(ctx)
	if largest == 0 {
		return slurm.Queued{}, BadInput(errors.New("this cluster takes no job arrays (MaxArraySize = 0); submit jobs of your own, each with --shard I/N"))
	}
	shards := min(cmp.Or(s.cluster.Tasks, usualTasks), s.store.Runs)
	if shards > largest {
		shards = largest
		fmt.Fprintf(s.Stderr, "notice: an array holds at most %d tasks on this cluster, so the runs are packed\n", largest)
	}
	array := slurm.Deal(missing, shards)
	array.MaxRunning = s.cluster.MaxRunning
	s.task.Array = &array
	if err := s.freeze(); err != nil {
		return slurm.Queued{}, err
	}
	queued, remarks, err := slurm.Submit(ctx, s.task)
	if errors.As(err, new(*slurm.RefusedError)) {
		return slurm.Queued{}, BadInput(err)
	}
	if remarks != "" {
		fmt.Fprintf(s.Stderr, "notice: %s\n", printable(remarks))
	}
	return queued, err
}

// queueGathering returns "" if Slurm would not take the job, which costs the runs nothing.
func (s *submission) queueGathering(ctx context.Context, array slurm.Queued) string {
	s.finish.After, s.finish.Cluster = array.ID, array.Cluster
	gathering, _, err := slurm.Submit(ctx, s.finish)
	if err != nil {
		fmt.Fprintf(s.Stderr, "notice: the runs are queued, but no job will gather them: %s\n", printable(err.Error()))
	}
	return gathering.ID
}

func (s *submission) announce(array, gathering string, missing []int) error {
	share, most := map[int]int{}, 0
	for _, run := range missing {
		share[run%s.task.Array.Shards]++
		most = max(most, share[run%s.task.Array.Shards])
	}
	out := &sheet{}
	fmt.Fprintf(out, "Submitted job %s: %d of %d runs, as tasks %s with at most %d each.\n", array, len(missing), s.store.Runs, s.task.Array, most)
	if gathering != "" {
		fmt.Fprintf(out, "Job %s then writes %s and %s in %s.\n", gathering, study.TableFile, results.ReportFile, printable(s.store.Dir))
	} else if !s.cluster.Wait {
		fmt.Fprintf(out, "When it has ended, gather with: sh %s\n", printable(shell.Quote(s.finish.Script)))
	}
	fmt.Fprintf(out, "\nWatch: squeue %s\nStop:  scancel %[1]s\nLogs:  %s\n", s.jobs, printable(s.home))
	out.WriteString("If tasks are killed, the same command again submits only what is missing.\n\n")
	return out.send(s.Stdout)
}
