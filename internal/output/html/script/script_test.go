package script_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/talus-fem/talus/internal/dev/browser"
	"github.com/talus-fem/talus/internal/output/html/script"
)

func modules() fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"main.js":      "import {\n  word,\n} from \"./lib/all.js\";\nimport * as save from \"talus/save.js\";\ndocument.onclick = () => save.saveCSV(save.fileName(word) + \".csv\", save.csvText([[word, \"=1\", -1, NaN]]));",
		"lib/all.js":   `export * from "../word.js";`,
		"word.js":      `export const word = '</script>, "é"';`,
		"second.js":    "import { word } from \"./word.js\";\ndocument.title = word;",
		"missing.js":   `import "./absent.js";`,
		"cycle.js":     `import "./lib/cycle.js";`,
		"lib/cycle.js": `import "../cycle.js";`,
	} {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

func TestAMissingModuleOrACycleIsNamed(t *testing.T) {
	for entry, want := range map[string]string{"missing.js": "missing.js imports absent.js", "cycle.js": "cycle.js imports lib/cycle.js imports cycle.js"} {
		if _, err := script.Inline(modules(), entry); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", entry, err, want)
		}
	}
}

func TestTwoScriptsRunInOnePageAndSaveAFile(t *testing.T) {
	html := `<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline' blob:"><p>Save</p>`
	for _, entry := range []string{"main.js", "second.js"} {
		code, err := script.Inline(modules(), entry)
		if err != nil {
			t.Fatal(err)
		}
		html += "<script>" + code + "</script>"
	}
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		p.OpenHTML(html)
		p.Wait(`document.onclick && document.title === '</script>, "é"'`)
		name, data := p.Download(func() { p.Click("p") })
		if want := "\ufeff" + `"</script>, ""é""",'=1,-1,` + "\n"; name != "script-é.csv" || string(data) != want {
			t.Errorf("saved %q as %s, want %q", data, name, want)
		}
	})
}
