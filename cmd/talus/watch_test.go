package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/dev/browser"
)

const watchedCase = `
title = "first"
[soil.clay]
permeability = "1e-8 m/s"
[zone.ground]
soil = "clay"
outline = [[0, 0], [10, 0], [10, 5], [0, 5]]
[mesh]
size = 3
[boundary.river]
kind = "head"
along = [[0, 0], [0, 5]]
level = 4
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "none"
`

// watch starts talus check --watch, and returns the page once it is there, and a way to save a file beside the case.
func watch(t *testing.T) (page string, save func(name, text string)) {
	t.Helper()
	dir := t.TempDir()
	save = func(name, text string) {
		temporary := filepath.Join(dir, "saving")
		if err := os.WriteFile(temporary, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := os.Rename(temporary, filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	save("case.toml", watchedCase)
	ctx, stop := context.WithCancel(t.Context())
	status := make(chan int)
	go func() {
		status <- execute(ctx, []string{"check", "--watch", filepath.Join(dir, "case.toml"), "-o", filepath.Join(dir, "out")}, io.Discard, io.Discard)
	}()
	t.Cleanup(func() {
		stop()
		if code := <-status; code != 0 {
			t.Errorf("stopping the watch gave status %d", code)
		}
	})
	page = filepath.Join(dir, "out", "section.html")
	awaitText(t, page, "<h1>first")
	awaitText(t, filepath.Join(dir, "out", "section.js"), "talus-revision")
	return page, save
}

func awaitText(t *testing.T, file, want string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if text, err := os.ReadFile(file); err == nil && strings.Contains(string(text), want) {
			return
		}
	}
	t.Fatalf("%s never held %q", file, want)
}

func TestWatchRedrawsAtEachSave(t *testing.T) {
	page, save := watch(t)
	save("case.toml", strings.Replace(watchedCase, "outline", "outlnie", 1))
	awaitText(t, page, "did you mean")

	// A file that the case names is watched even before it exists.
	save("case.toml", watchedCase+"[[stage]]\nname = \"fall\"\nkind = \"seepage\"\nlevel.river = \"river.csv\"\n")
	awaitText(t, page, "river.csv")
	save("river.csv", "time (d),level (m)\n0,4\n2,3\n")
	awaitText(t, page, "porosity")
}

func TestAWatchedPageReloadsItself(t *testing.T) {
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		page, save := watch(t)
		p.Open(page)
		save("case.toml", strings.Replace(watchedCase, "first", "second", 1))
		p.Wait(`document.querySelector("h1")?.textContent === "second"`)
	})
}
