package words

import "strings"

// TextCell keeps a spreadsheet from running a user's text as a formula.
func TextCell(text string) string {
	if rest := strings.TrimSpace(text); rest != "" && strings.ContainsAny(rest[:1], "=+-@") {
		return "'" + text
	}
	return text
}
