// Package reference gives `talus schema` the page of the manual that says what each key of a case means.
package reference

import _ "embed"

//go:embed case-file.md
var caseFile string

// CaseFile returns the reference page of the case file, in Markdown.
func CaseFile() string { return caseFile }
