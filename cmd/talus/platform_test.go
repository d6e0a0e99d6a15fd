package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/talus-fem/talus/internal/input/shell"
	"github.com/talus-fem/talus/internal/output/results"
)

func TestAFolderTakesOneCommandAtATime(t *testing.T) {
	file, err := filepath.Abs(column)
	must(t, err)
	writeLabFiles(t)
	folder, err := results.OpenFolder("out")
	must(t, err)
	defer folder.Close()
	for _, args := range [][]string{{"run", file}, {"run", file, "--resume"}, {"check", file}, {"lab", "--example", "hostun-lab"}, {"fit", "cd100.csv"}} {
		_, stderr := talus(t, 2, append(args, "-o", "out")...)
		wantText(t, stderr, "in use by another talus command")
	}
	if left := contents(t, "out"); len(left) > 0 {
		t.Errorf("%d files were written", len(left))
	}
}

func TestScenariosMayHaveNamesThatWindowsKeepsOrChanges(t *testing.T) {
	names := []string{"CON", "nul.txt", "Com1", "wet", "wet.", "WET", "wet ", "a:b*?", "CONIN$"}
	text, _, _ := strings.Cut(read(t, column), "[[scenario]]")
	for _, name := range names {
		text += "[[scenario]]\nname = '" + name + "'\n"
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("case.toml", []byte(text), 0o666))
	talus(t, 0, "run", "case.toml", "-o", "out", "--set", "stage.loading.time_step=4 d")
	files := contents(t, "out")
	for _, s := range scenarios(t, "out") {
		wantText(t, files[s.Folder+"/history.csv"], "loading")
		delete(files, s.Folder+"/history.csv") // so that no two can share one
	}
	if got := len(scenarios(t, "out")); got != len(names) {
		t.Errorf("%d scenarios, want %d", got, len(names))
	}
}

func TestAPathMayBeLongAndInAnyScript(t *testing.T) {
	text := read(t, column)
	t.Chdir(t.TempDir())
	// Many calls of Windows stop at 260 characters.
	dir := filepath.Join("Đập Mondély 水", strings.Repeat("a", 100), strings.Repeat("b", 100), strings.Repeat("c", 100))
	must(t, os.MkdirAll(dir, 0o777))
	file, out := filepath.Join(dir, "Zoë's case.toml"), filepath.Join(dir, "résultats")
	must(t, os.WriteFile(file, []byte(text), 0o666))
	for range 2 {
		stdout, _ := talus(t, 0, "run", file, "-o", out, "--scenario", "soft")
		wantText(t, stdout, filepath.Join(out, "report.html"))
	}
	talus(t, 0, "export", out)
}

// With >, Windows PowerShell saves text as UTF-16 with a byte order mark and CRLF.
func TestAnExampleSavedByPowerShellIsTheSameCase(t *testing.T) {
	t.Chdir(t.TempDir())
	text, _ := talus(t, 0, "example", "dam")
	saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	must(t, err)
	must(t, os.WriteFile("dam.toml", []byte(saved), 0o666))
	want, _ := talus(t, 0, "check", "--example", "dam")
	if got, _ := talus(t, 0, "check", "dam.toml"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestHintsQuoteWhatTheUserTyped(t *testing.T) {
	const name = "my dam.toml"
	_, stderr := talus(t, 2, name)
	wantText(t, stderr, "talus run "+shell.Quote(name))
	_, stderr = talus(t, 2, "schema", name)
	wantText(t, stderr, "> "+shell.Quote(name))
}

func TestAKernelThatTheProcessorLacksIsRefusedBeforeSolving(t *testing.T) {
	dir := t.TempDir()
	talus(t, 0, "run", column, "-o", dir, "--shard", "1/2")
	before := contents(t, dir)
	t.Setenv("TALUS_KERNEL", "avx1024") // no processor has it, so the test holds on all
	for _, args := range [][]string{{"run"}, {"run", "--shard", "2/2"}, {"limit"}, {"converge"}} {
		_, stderr := talus(t, 2, append(args, column, "-o", dir)...)
		wantText(t, stderr, "TALUS_KERNEL", "portable")
	}
	if !maps.Equal(before, contents(t, dir)) {
		t.Error("a refused command changed the results")
	}
}
