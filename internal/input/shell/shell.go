// Package shell quotes the words of a command, so that a message can offer one that the user can paste.
package shell

import (
	"regexp"
	"strings"
)

// Shell is a family of command interpreters with the same rules for quoting.
type Shell int

// The shells. POSIX stands for sh, bash and zsh.
const (
	POSIX Shell = iota
	Cmd
	PowerShell
)

// Quote joins words into a command line for the shell that started this program.
func Quote(words ...string) string { return InUse().Quote(words...) }

// Quote joins words into a command line from which a program gets them back unchanged.
// A word that needs no quotes gets none.
func (s Shell) Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		switch s {
		case POSIX:
			quoted[i] = quotePOSIX(word)
		case Cmd:
			quoted[i] = quoteCmd(word)
		case PowerShell:
			quoted[i] = quotePowerShell(word)
		}
	}
	return strings.Join(quoted, " ")
}

func quotePOSIX(word string) string {
	if regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`).MatchString(word) { // zsh expands a leading =
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// quoteCmd quotes for two readers: cmd.exe, and then the program, which splits its own command line.
func quoteCmd(word string) string {
	if regexp.MustCompile(`^[\w@+=:,./\\-]+$`).MatchString(word) {
		return word
	}
	// cmd.exe expands %NAME% even within quotes, but leaves %"NAME"% alone.
	parts := strings.Split(word, "%")
	for i, part := range parts {
		// The program halves the backslashes that stand before a double quote.
		escaped := regexp.MustCompile(`(\\*)("|$)`).ReplaceAllString(part, "$1$1$2")
		parts[i] = `"` + strings.ReplaceAll(escaped, `"`, `\"`) + `"`
		if strings.Contains(part, `"`) { // cmd.exe takes \" for the end of the quotes, so carets must do their work
			parts[i] = regexp.MustCompile(`["^&|<>()]`).ReplaceAllString(parts[i], "^$0")
		}
	}
	return strings.Join(parts, "%")
}

func quotePowerShell(word string) string {
	// PowerShell splits a word such as -a.toml at the dot, so only a bare flag may start with a dash.
	if regexp.MustCompile(`^([\w./\\][\w+=:./\\-]*|--?[a-z][a-z-]*)$`).MatchString(word) {
		return word
	}
	// It takes the typographic single quotes for quotes too.
	return "'" + regexp.MustCompile("['\u2018-\u201b]").ReplaceAllString(word, "$0$0") + "'"
}
