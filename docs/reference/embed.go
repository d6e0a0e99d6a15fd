// Package reference gives `talus schema` the page of the manual that says what each key of a case means.
// It is outside internal only because a file is embedded from its own folder, and is no part of the library.
package reference

import _ "embed"

//go:embed case-file.md
var caseFile string

// CaseFile returns the reference page of the case file, in Markdown.
func CaseFile() string { return caseFile }
