package shell

import "testing"

func TestQuote(t *testing.T) {
	for word, want := range map[string][3]string{
		"--stage":       {"--stage", "--stage", "--stage"},
		"out/dam.toml":  {"out/dam.toml", "out/dam.toml", "out/dam.toml"},
		"":              {"''", `""`, "''"},
		`C:\dams\a`:     {`'C:\dams\a'`, `C:\dams\a`, `C:\dams\a`},
		`C:\my dams\`:   {`'C:\my dams\'`, `"C:\my dams\\"`, `'C:\my dams\'`},
		"Zoë's R&D $5":  {`'Zoë'\''s R&D $5'`, `"Zoë's R&D $5"`, `'Zoë''s R&D $5'`},
		"Zoë’s":         {"'Zoë’s'", `"Zoë’s"`, "'Zoë’’s'"},
		"size=1,2":      {"size=1,2", "size=1,2", "'size=1,2'"},
		"-a.toml":       {"-a.toml", "-a.toml", "'-a.toml'"},
		`a "b" & %TMP%`: {`'a "b" & %TMP%'`, `^"a \^"b\^" ^& ^"%"TMP"%""`, `'a "b" & %TMP%'`},
	} {
		for _, s := range []Shell{POSIX, Cmd, PowerShell} {
			if got := s.Quote(word); got != want[s] {
				t.Errorf("shell %d quotes %s as %s, want %s", s, word, got, want[s])
			}
		}
	}
}
