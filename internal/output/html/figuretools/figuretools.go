// Package figuretools holds the script and styles that let a reader save each figure of a page,
// and zoom each view of the section. They only add to the page, which reads the same without them.
package figuretools

import (
	"embed"

	"github.com/talus-fem/talus/internal/output/html/script"
)

//go:embed assets/*.js
var modules embed.FS

//go:embed assets/tools.css
var style string

// Style returns the style sheet of the tools.
func Style() string { return style }

// Script returns the script, which belongs after the figures.
func Script() (string, error) { return script.Inline(modules, "assets/main.js") }
