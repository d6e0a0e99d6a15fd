package slurm

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/talus-fem/talus/internal/input/shell"
)

// Job is one call of sbatch.
type Job struct {
	Name    string
	Script  string   // the absolute path to write it to; the job runs in that folder, and logs there
	Command []string // a talus command line
	Array   *Array   // nil for a single job
	After   string   // the id of a job that must end first, however it ends
	Cluster string   // where it must go; "" leaves that to sbatch
	Options []string // the user's, from Option
}

// Option checks a user's sbatch option, such as --qos=long, and supplies its dashes.
func Option(text string) (string, error) {
	option := "--" + strings.TrimPrefix(text, "--")
	name, _, _ := strings.Cut(option[2:], "=")
	if !regexp.MustCompile(`^[a-z][a-z0-9-]+$`).MatchString(name) {
		return "", fmt.Errorf("%q is not one long option of sbatch; write it as in qos=long or exclusive", text)
	}
	for _, ours := range []string{
		"array", "job-name", "dependency", "chdir", "output", "error", "clusters",
		"wait", "wrap", "parsable", "quiet", "test-only", "help", "usage", "version",
	} {
		if strings.HasPrefix(ours, name) { // sbatch takes abbreviations
			return "", fmt.Errorf("sbatch's --%s cannot be given, since talus would lose track of the jobs; drop it", ours)
		}
	}
	return option, nil
}

// Check refuses text that a script or Slurm could not carry unchanged.
func (j Job) Check() error {
	for _, text := range slices.Concat([]string{j.Name, j.Script, j.After}, j.Command, j.Options) {
		if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
			return fmt.Errorf("%q cannot go into a batch script; take out its line break or control character", text)
		}
	}
	if dir := filepath.Dir(j.Script); strings.Contains(filepath.ToSlash(dir), `\`) {
		return fmt.Errorf("%s has a backslash, which Slurm drops from the path of a log; choose another folder with -o", dir)
	}
	return nil
}

// arguments holds every option. None goes in an #SBATCH line, where it would
// need quoting of Slurm's own and lose to the SBATCH_ variables that sites set.
func (j Job) arguments() []string {
	// Slurm expands % in the whole of a log's path, even in the working folder of a relative one.
	log := strings.ReplaceAll(strings.TrimSuffix(j.Script, ".sh"), "%", "%%")
	args := []string{"--parsable", "--job-name=" + j.Name, "--chdir=" + filepath.Dir(j.Script)}
	if j.Array != nil {
		args = append(args, "--array="+j.Array.String(), "--output="+log+"-%A_%a.log")
	} else {
		args = append(args, "--output="+log+"-%j.log")
	}
	args = append(args, onCluster(j.Cluster)...)
	if j.After != "" {
		args = append(args, "--dependency=afterany:"+j.After)
	}
	return slices.Concat(args, j.Options, []string{j.Script})
}

func (j Job) text() string {
	lines := []string{"exec " + shell.POSIX.Quote(j.Command...), `--threads "${SLURM_CPUS_PER_TASK:-1}"`}
	if j.Array != nil {
		lines = append(lines, fmt.Sprintf(`--shard "$((SLURM_ARRAY_TASK_ID + 1))/%d"`, j.Array.Shards))
	}
	return fmt.Sprintf("#!/bin/sh\n# Written by talus at each submission, and queued with\n#   sbatch %s\n\n%s\n",
		shell.POSIX.Quote(j.arguments()...), strings.Join(lines, " \\\n\t"))
}
