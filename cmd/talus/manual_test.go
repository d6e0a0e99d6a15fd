package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// Each guide's sh blocks run, in order, in a folder that holds only its sample files.
func TestTheGuidesCommandsRun(t *testing.T) {
	testenv.Long(t)
	shell, bin := testenv.NeedProgram(t, "sh"), t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, guide := range []string{"tutorial.md", "guides/laboratory.md", "guides/own-dam.md", "guides/calibration.md"} {
		t.Run(guide, func(t *testing.T) {
			page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", guide))
			if err != nil {
				t.Fatal(err)
			}
			blocks, dir := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllSubmatch(page, -1), t.TempDir()
			if len(blocks) == 0 {
				t.Fatal("it has no commands")
			}
			if samples, err := os.OpenRoot(filepath.Join(testenv.Root(t), "docs", strings.TrimSuffix(guide, ".md"))); err == nil {
				defer samples.Close()
				must(t, os.CopyFS(dir, samples.FS()))
			}
			for _, block := range blocks {
				run := exec.CommandContext(t.Context(), shell, "-ec", string(block[1]))
				run.Dir, run.Env = dir, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				if out, err := run.CombinedOutput(); err != nil {
					t.Fatalf("%s: %v\n%s", block[1], err, out)
				}
			}
		})
	}
}
