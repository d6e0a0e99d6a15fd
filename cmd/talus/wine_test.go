//go:build linux

package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// windowsTalus runs the Windows executable under Wine, in one working folder.
type windowsTalus struct{ program, dir string }

func (w windowsTalus) command(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "wine", append([]string{w.program}, args...)...)
	cmd.Dir = w.dir
	return cmd
}

func (w windowsTalus) run(t *testing.T, args ...string) string {
	t.Helper()
	return command(t, w.dir, "wine", append([]string{w.program}, args...)...)
}

// The files are compared byte for byte, since both executables use the same processor and the same arithmetic.
func TestTheDamUnderWineGivesTheFilesOfLinux(t *testing.T) {
	w := windowsTalus{os.Getenv("TALUS_WINDOWS_PROGRAM"), t.TempDir()}
	if w.program == "" {
		t.Skip("needs Wine, as .ci/wine sets it up")
	}
	const out = "Zoë's dam"
	linux, dam := t.TempDir(), []string{"run", "--example", "dam", "-o", out}
	native := os.Getenv("TALUS_LINUX_PROGRAM")
	command(t, linux, native, dam...)
	wantLinux := func(after string) {
		t.Helper()
		got, want := contents(t, filepath.Join(w.dir, out)), contents(t, filepath.Join(linux, out))
		if len(got) != len(want) || want["summary.json"] == "" {
			t.Errorf("after %s: %d files, want %d", after, len(got), len(want))
		}
		for _, name := range slices.Sorted(maps.Keys(want)) {
			if got[name] != want[name] {
				t.Errorf("after %s: %s differs from that of Linux", after, name)
			}
		}
	}

	wantText(t, w.run(t, dam...), out+`\report.html`)
	wantLinux("the first run")

	// Each of these runs starts in the folder of the one before. Wine turns SIGINT into the console's Ctrl-C event.
	if status := stopAfterAStage(t, w.command(t, dam...), os.Interrupt); status != 130 {
		t.Fatalf("Ctrl-C gave status %d", status)
	}
	wantText(t, read(t, w.dir, out, "report.html"), "interrupted")
	wantText(t, w.run(t, append(dam, "--resume")...), "resumes in stage")
	wantLinux("Ctrl-C and --resume")

	if status := stopAfterAStage(t, w.command(t, dam...), os.Kill); status != -1 {
		t.Fatalf("the killed run gave status %d", status)
	}
	w.run(t, append(dam, "--resume")...)
	wantLinux("a kill and --resume")

	command(t, linux, native, "export", out)
	w.run(t, "export", out)
	wantLinux("the export")
}
