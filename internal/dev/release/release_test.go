package main

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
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

func TestWindowsGetsAZipDatedByTheCommit(t *testing.T) {
	committed := time.Date(2020, 1, 2, 3, 4, 6, 0, time.UTC)
	a := archive{folder: "talus-v1", time: committed, files: []file{{"docs/theory.md", 0o644, []byte("Biot")}}}
	name, data, err := a.pack(platform{"windows", "arm64"})
	must(t, err)
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	text, err := fs.ReadFile(r, "talus-v1/docs/theory.md")
	must(t, err)
	if name != "talus-v1.zip" || string(text) != "Biot" || !r.File[0].Modified.Equal(committed) {
		t.Errorf("%s holds %q, dated %v", name, text, r.File[0].Modified)
	}
}

func TestAFolderThatIsNoCheckoutIsRefused(t *testing.T) {
	err := release(t.Context(), t.TempDir(), t.TempDir(), []platform{{"linux", "amd64"}}, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "top of a git checkout") {
		t.Errorf("got %v", err)
	}
}

func TestLinuxArchiveRunsTheDamOutsideTheCheckout(t *testing.T) {
	testenv.Long(t)
	if runtime.GOOS != "linux" {
		t.Skip("runs a Linux program")
	}
	testenv.NeedProgram(t, "git")
	tar, sha256sum := testenv.NeedProgram(t, "tar"), testenv.NeedProgram(t, "sha256sum")
	dist, elsewhere := t.TempDir(), t.TempDir()
	must(t, release(t.Context(), testenv.Root(t), dist, []platform{{"linux", runtime.GOARCH}}, io.Discard))
	name := strings.TrimSuffix(command(t, dist, sha256sum, "--check", "SHA256SUMS"), ".tar.gz: OK\n")
	if !strings.HasPrefix(name, "talus-v") {
		t.Fatalf("the archive is called %q", name)
	}
	command(t, elsewhere, tar, "-xzf", filepath.Join(dist, name+".tar.gz"))

	folder := filepath.Join(elsewhere, name)
	talus := filepath.Join(folder, "talus")
	version := strings.TrimSuffix(strings.TrimPrefix(name, "talus-"), "-linux-"+runtime.GOARCH)
	if got := command(t, folder, talus, "--version"); !strings.HasPrefix(got, "talus "+version+" ") {
		t.Errorf("%s says %q", name, got)
	}
	if notices, err := os.ReadFile(filepath.Join(folder, noticesFile)); err != nil || !bytes.Contains(notices, []byte("The Go Authors")) ||
		!bytes.Contains(notices, []byte("== github.com/urfave/cli")) || !bytes.Contains(notices, []byte("Bigelow & Holmes")) {
		t.Errorf("the licences of the libraries are missing: %v", err)
	}
	command(t, folder, talus, "run", "--example", "dam")
	for _, wanted := range []string{"README.md", "docs/tutorial.md", "docs/images/dam.png", "dam-results/report.html"} {
		_, err := os.Stat(filepath.Join(folder, wanted))
		must(t, err)
	}
}
