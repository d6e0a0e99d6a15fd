package docx_test

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

func command(t *testing.T, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = testenv.Root(t), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &complaints)
	}
	return string(out)
}

// withoutSpace makes texts comparable however their lines are broken.
func withoutSpace(text string) string { return strings.Join(strings.Fields(text), "") }

// checkInLibreOffice prints a file, and looks for its headings and captions, and for pages with only a footer.
func checkInLibreOffice(t *testing.T, data []byte) {
	t.Helper()
	office, pdftotext := testenv.NeedProgram(t, "soffice", "libreoffice"), testenv.NeedProgram(t, "pdftotext")
	dir := t.TempDir()
	source := filepath.Join(dir, "report.docx")
	must(t, os.WriteFile(source, data, 0o644))
	profile := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(dir), "/") + "/profile"}
	command(t, office, "-env:UserInstallation="+profile.String(), "--headless", "--convert-to", "pdf", "--outdir", dir, source)
	printed := withoutSpace(strings.ReplaceAll(command(t, pdftotext, "-raw", filepath.Join(dir, "report.pdf"), "-"), "\f", "\x00"))

	file := read(t, data)
	headings, captions := file.body.styled("Heading1"), file.body.styled("Caption")
	if len(headings) < 2 || len(captions) < 2 {
		t.Fatalf("the report has only the headings %q and the captions %q", headings, captions)
	}
	for _, text := range slices.Concat([]string{"1 " + headings[0], "Appendix A"}, headings, file.body.styled("Heading2"), captions) {
		if !strings.Contains(printed, withoutSpace(text)) {
			t.Errorf("%q is not printed", text)
		}
	}
	title, _, _ := strings.Cut(strings.TrimSpace(file.parts["word/footer.xml"].text()), "\t")
	pages := strings.Split(strings.TrimSuffix(printed, "\x00"), "\x00")
	for i, page := range pages {
		footer := withoutSpace(fmt.Sprintf("%s Page %d of %d", title, i+1, len(pages)))
		if page == footer || !strings.Contains(page, footer) {
			t.Errorf("page %d is blank or has no footer: %q", i+1, page)
		}
	}
}

func TestLibreOfficePrintsEveryBlock(t *testing.T) {
	testenv.Long(t)
	checkInLibreOffice(t, write(t, everything("σ′ < 5 & more")).data)
}

func TestLibreOfficePrintsTheExamples(t *testing.T) {
	testenv.Long(t)
	talus := filepath.Join(t.TempDir(), "talus.exe")
	command(t, testenv.NeedProgram(t, "go"), "build", "-o", talus, "./cmd/talus")
	for _, example := range []string{"dam", "review", "tunnel"} {
		t.Run(example, func(t *testing.T) {
			testenv.NeedProgram(t, "soffice", "libreoffice")
			results, exported := filepath.Join(t.TempDir(), "results"), filepath.Join(t.TempDir(), "export")
			command(t, talus, "run", "--quiet", "--example", example, "-o", results)
			command(t, talus, "export", "-o", exported, results)
			data, err := os.ReadFile(filepath.Join(exported, "report.docx"))
			must(t, err)
			checkInLibreOffice(t, data)
		})
	}
}
