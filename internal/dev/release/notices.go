package main

import (
	"context"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const noticesFile = "THIRD-PARTY.txt"

// fontLicence is where golang.org/x/image keeps the licence of the fonts that PNG files are lettered in.
const fontLicence = "font/gofont/ttfs/README"

// readNotices gathers the licences of Go and of the modules in a program, most
// of which ask to go with any copy of it.
func readNotices(ctx context.Context, checkout, program string) (file, error) {
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return file{}, err
	}
	queries := [][]string{{"env", "GOROOT"}}
	names := []string{info.GoVersion}
	for _, module := range info.Deps {
		queries = append(queries, []string{"list", "-m", "-f", "{{.Dir}}", module.Path})
		names = append(names, module.Path+" "+module.Version)
	}
	notices := file{name: noticesFile, mode: 0o644}
	for i, query := range queries {
		cmd := exec.CommandContext(ctx, "go", query...)
		cmd.Dir = checkout
		dir, err := cmd.Output()
		if err != nil {
			return file{}, fmt.Errorf("finding %s: %w", names[i], err)
		}
		text, err := readLicences(strings.TrimSpace(string(dir)))
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", names[i], err)
		}
		notices.data = fmt.Appendf(notices.data, "== %s\n\n%s\n", names[i], text)
	}
	return notices, nil
}

func readLicences(dir string) (text []byte, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	named := regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)
	for _, entry := range entries {
		if entry.IsDir() || !named.MatchString(entry.Name()) {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		text = append(text, data...)
	}
	if fonts, err := os.ReadFile(filepath.Join(dir, fontLicence)); err == nil {
		text = append(append(text, '\n'), fonts...)
	}
	if text == nil {
		return nil, fmt.Errorf("no licence in %s", dir)
	}
	return text, nil
}
