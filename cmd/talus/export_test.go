package main

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"html"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
)

const originAppendix = "Origin of this document"

// wordText returns the text of a folder's report.docx.
func wordText(t *testing.T, dir string) string {
	t.Helper()
	archive, err := zip.OpenReader(filepath.Join(dir, results.WordFile))
	must(t, err)
	defer archive.Close()
	body, err := fs.ReadFile(archive, "word/document.xml")
	must(t, err)
	return html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(string(body), ""))
}

// wantTheSameReport writes the report again from the folder alone, and expects the run's own bytes.
func wantTheSameReport(t *testing.T, dir string) {
	t.Helper()
	folder, err := results.OpenResult(dir)
	must(t, err)
	defer folder.Close()
	run, origin, err := batch.Reopen(folder)
	must(t, err)
	var page bytes.Buffer
	must(t, report.Write(&page, run))
	if len(origin.Notes) > 0 || page.String() != read(t, dir, results.ReportFile) {
		t.Errorf("the folder gives another report than the run did, with the notes %q", origin.Notes)
	}
}

// replayedElsewhere runs a case that names a drawing and two records, removes them all, and moves the result.
func replayedElsewhere(t *testing.T) string {
	t.Helper()
	home, moved := t.TempDir(), filepath.Join(t.TempDir(), "moved")
	must(t, os.CopyFS(home, os.DirFS("../../docs/guides/own-dam")))
	talus(t, 0, "run", filepath.Join(home, "dam.toml"), "-q", "-o", filepath.Join(home, "out"), "--set", "mesh.size=8", "--set", "stage.spring.time_step=15 d")
	must(t, os.Rename(filepath.Join(home, "out"), moved))
	must(t, os.RemoveAll(home))
	return moved
}

// firstRelease unpacks the folder that the first release wrote for that same case.
func firstRelease(t *testing.T) string {
	t.Helper()
	archive, err := zip.OpenReader("testdata/format1/replay-results.zip")
	must(t, err)
	defer archive.Close()
	dir := filepath.Join(t.TempDir(), "old")
	must(t, os.CopyFS(dir, archive))
	return dir
}

func TestAMovedFolderGivesBackItsReport(t *testing.T) {
	dir := replayedElsewhere(t)
	wantTheSameReport(t, dir)
	talus(t, 0, "export", dir, "-q")
	text := wordText(t, dir)
	wantText(t, text, "Spring drawdown of 2024, replayed", "P1", "--set mesh.size=8")
	if strings.Contains(text, originAppendix) {
		t.Error("an exact export has an appendix on its differences")
	}
	count := func(pattern string) int {
		names, err := filepath.Glob(filepath.Join(dir, results.FiguresFolder, pattern))
		must(t, err)
		return len(names)
	}
	figures := count("[0-9]*.svg")
	if figures == 0 || count("*.png") != count("*.svg") || count("*.csv") == 0 ||
		strings.Count(text, "SEQ Figure") != figures {
		t.Errorf("%d SVG, %d PNG and %d CSV files do not match the figures in Word", figures, count("*.png"), count("*.csv"))
	}
}

func TestCollapsedAndInterruptedRunsGiveBackTheirReports(t *testing.T) {
	dir := t.TempDir()
	talus(t, 0, "run", "testdata/steep.toml", "-q", "-o", dir)
	wantText(t, read(t, dir, results.SummaryFile), `"status": "collapsed"`)
	wantTheSameReport(t, dir)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	args := []string{"run", column, "-o", dir, "--threads", "1"}
	if status := execute(ctx, args, io.Discard, cancelOn{"soft: rest", cancel}); status != 130 {
		t.Fatalf("the interrupted run has status %d", status)
	}
	wantTheSameReport(t, dir)
}

func TestExportOfTheFirstRelease(t *testing.T) {
	dir := firstRelease(t)
	lead := regexp.MustCompile(`<p class="lead">([^<]*)`).FindStringSubmatch(read(t, dir, results.ReportFile))[1]
	talus(t, 0, "export", dir, "-q")
	wantText(t, wordText(t, dir), originAppendix, html.UnescapeString(lead), "earlier release", "no copy of “section.dxf”",
		"readings of the instruments are lost", "as the run reported it", "# the layer FILL")

	// A run that was killed has only its checkpoints.
	must(t, os.Remove(filepath.Join(dir, results.ReportFile)))
	must(t, os.Remove(filepath.Join(dir, results.SummaryFile)))
	must(t, reopen(dir))
}

func TestExportKeepsWhatIsNotItsOwn(t *testing.T) {
	dir := t.TempDir()
	solve := []string{"run", column, "-q", "-o", dir, "--scenario", "soft"}
	word, sketch := filepath.Join(dir, results.WordFile), filepath.Join(dir, results.FiguresFolder, "01-sketch.svg")
	talus(t, 0, solve...)
	talus(t, 0, "export", dir, "-q")
	must(t, os.WriteFile(sketch, []byte("mine"), 0o666))
	talus(t, 0, "export", dir, "-q", "--units", "us")
	if !regexp.MustCompile(`moves up to [\d.]+ in\b`).MatchString(wordText(t, dir)) {
		t.Error("--units us does not give the displacement in inches")
	}

	must(t, os.WriteFile(word, []byte("edited"), 0o666))
	before := contents(t, dir)
	_, stderr := talus(t, 2, "export", dir, "-q")
	wantText(t, stderr, "report.docx", "has been edited")
	if !maps.Equal(before, contents(t, dir)) {
		t.Error("a refused export changed the folder")
	}

	talus(t, 0, solve...)
	left, err := os.ReadDir(filepath.Dir(sketch))
	must(t, err)
	if len(left) != 1 || read(t, sketch) != "mine" || read(t, word) != "edited" {
		t.Errorf("a new run left the figures %v", left)
	}
}

func TestExportRefusesWhatIsNoRun(t *testing.T) {
	top := t.TempDir()
	dir, checked := filepath.Join(top, "run"), filepath.Join(top, "checked")
	talus(t, 0, "run", column, "-q", "-o", dir)
	talus(t, 0, "check", column, "-o", checked)
	refused := func(want string, args ...string) {
		t.Helper()
		before := contents(t, top)
		_, stderr := talus(t, 2, append([]string{"export", "-q"}, args...)...)
		wantText(t, stderr, want)
		if !maps.Equal(before, contents(t, top)) {
			t.Errorf("%v changed the files", args)
		}
	}
	refused("name a result folder")
	refused("there is no folder", filepath.Join(top, "absent"))
	refused("is a file", filepath.Join(dir, results.ReportFile))
	refused("is not a talus result", top)
	refused("holds no run", checked)
	talus(t, 0, "run", "testdata/study.toml", "-q", "-o", filepath.Join(top, "study"))
	refused("not those of a study", filepath.Join(top, "study"))
	refused("no scenario", dir, "--scenario", "other")
	refused("si or us", dir, "--units", "feet")

	busy, err := results.OpenFolder(dir)
	must(t, err)
	refused("is in use", dir)
	must(t, busy.Close())

	checkpoints, err := filepath.Glob(filepath.Join(dir, "*", ".talus-checkpoint"))
	must(t, err)
	must(t, os.Truncate(checkpoints[0], 100))
	refused("is damaged", dir)

	manifest := []byte(read(t, dir, ".talus-run"))
	manifest = manifest[:len(manifest)-crc32.Size]
	manifest[len("talus run")+1]++
	must(t, os.WriteFile(filepath.Join(dir, ".talus-run"), binary.BigEndian.AppendUint32(manifest, crc32.ChecksumIEEE(manifest)), 0o666))
	refused("needs a newer talus", dir)
}

// reopen is the part of an export that reads the folder.
func reopen(dir string) error {
	folder, err := results.OpenResult(dir)
	if err != nil {
		return batch.BadInput(err)
	}
	defer folder.Close()
	_, _, err = batch.Reopen(folder)
	return err
}

// The first release kept no sums of its report and summary, and the ledger has none, so a changed byte
// there may go unseen. Every other damage must be refused, and none may cause a panic.
func TestADamagedFolderIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 1))
	for dir, unsummed := range map[string][]string{
		replayedElsewhere(t): {".talus-files"},
		firstRelease(t):      {".talus-files", results.ReportFile, results.SummaryFile},
	} {
		var names []string
		must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && name != ".talus-lock" {
				names = append(names, name)
			}
			return err
		}))
		for _, name := range names {
			sound := []byte(read(t, dir, name))
			flipped := slices.Clone(sound)
			flipped[random.IntN(len(sound))] ^= 1 << random.IntN(8)
			for kind, damaged := range map[string][]byte{"flipped": flipped, "cut": sound[:random.IntN(len(sound)-1)]} {
				must(t, os.WriteFile(filepath.Join(dir, name), damaged, 0o666))
				err := reopen(dir)
				unseen := err == nil && slices.Contains(unsummed, name) && (kind == "flipped" || name == ".talus-files")
				if !batch.IsBadInput(err) && !unseen {
					t.Errorf("%s %s: %v", name, kind, err)
				}
			}
			must(t, os.WriteFile(filepath.Join(dir, name), sound, 0o666))
		}
	}
}
