package casereader

import (
	"regexp"
	"strings"
)

var (
	pageHeading = regexp.MustCompile("^#+ (?:`\\[+([^\\]]+)\\]+`)?")
	pageRow     = regexp.MustCompile("^\\| `([^`]+)` \\| ?(.*?) ?\\|")
	pageLink    = regexp.MustCompile(`\[([^\[\]]+)\]\([^()]+\)`)
)

// meanings returns what the reference page says of each key, by its dotted name with NAME for the user's names.
// A table's meaning is the paragraph under its heading.
func meanings(page string) map[string]string {
	all, prefix, introduced := map[string]string{}, "", ""
	add := func(key, text string) {
		if all[key] == "" {
			all[key] = strings.TrimSpace(pageLink.ReplaceAllString(text, "$1"))
		}
	}
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(page, "\r\n", "\n"), "\n\n") {
		if m := pageHeading.FindStringSubmatch(paragraph); m != nil {
			prefix, introduced = m[1], strings.TrimSuffix(m[1], ".NAME")
			if strings.Contains(paragraph, "[[") {
				prefix += ".NAME"
			}
			if introduced != "" {
				add(introduced, "")
			}
			continue
		}
		if introduced != "" && !strings.HasPrefix(paragraph, "|") {
			add(introduced, strings.ReplaceAll(paragraph, "\n", " "))
		}
		introduced = ""
		for line := range strings.Lines(paragraph) {
			if m := pageRow.FindStringSubmatch(line); m != nil {
				add(strings.TrimPrefix(prefix+"."+m[1], "."), m[2])
			}
		}
	}
	return all
}
