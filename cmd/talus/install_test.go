package main

import (
	"debug/elf"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

func TestInstalledProgramRunsTheDamInAnEmptyFolder(t *testing.T) {
	testenv.Long(t)
	if testing.Short() {
		t.Skip("runs in other processes, where the race detector sees nothing")
	}
	t.Run("from the checkout", func(t *testing.T) { installAndRun(t, testenv.Root(t)) })
	t.Run("from a git URL", func(t *testing.T) {
		git, clone := testenv.NeedProgram(t, "git"), t.TempDir()
		origin := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(testenv.Root(t)), "/")}
		command(t, clone, git, "clone", "--quiet", origin.String(), ".")
		installAndRun(t, clone)
	})
}

func installAndRun(t *testing.T, source string) {
	bin, empty := t.TempDir(), t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Setenv("CGO_ENABLED", "") // as for a user, whose Go links to the C library if it finds a C compiler
	line := regexp.MustCompile(`(?m)^go (install [^#\r\n]+)`).FindStringSubmatch(read(t, testenv.Root(t), "README.md"))
	if line == nil {
		t.Fatal("the README has no install command")
	}
	command(t, source, testenv.NeedProgram(t, "go"), strings.Fields(line[1])...)
	program := filepath.Join(bin, "talus")
	if runtime.GOOS == "linux" {
		wantStatic(t, program)
	}
	wantText(t, command(t, empty, program, "--version"), "talus ")
	command(t, empty, program, "run", "--example", "dam")

	dir := filepath.Join(empty, "dam-results")
	all := scenarios(t, dir)
	if len(all) != 2 {
		t.Fatalf("%d scenarios", len(all))
	}
	for _, s := range all {
		if last := s.Stages[len(s.Stages)-1]; last.Status != "completed" {
			t.Errorf("%s is %s", s.Name, last.Status)
		}
		wantText(t, read(t, dir, s.Folder, "fields.pvd"), `timestep="9"`)
	}
	info, err := os.Stat(filepath.Join(dir, "report.html"))
	must(t, err)
	if info.Size() > 10e6 {
		t.Errorf("the report has %d bytes", info.Size())
	}
}

// wantStatic demands an executable that asks for no dynamic loader, and so for no C library.
func wantStatic(t *testing.T, program string) {
	t.Helper()
	file, err := elf.Open(program)
	must(t, err)
	defer file.Close()
	if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		libraries, _ := file.ImportedLibraries()
		t.Errorf("the executable is not static: it needs %q", libraries)
	}
}

func command(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return string(out)
}
