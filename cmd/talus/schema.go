package main

import (
	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/input/shell"
)

const schemaHelp = `Prints a JSON Schema with every key of a case, its meaning, range and default.
An editor then completes and checks the keys as you type.

  talus schema > talus.schema.json

In VS Code with Even Better TOML, or any editor that uses Taplo or Tombi, make
the first line of the case:

  #:schema ./talus.schema.json`

func schemaCommand() *cli.Command {
	return &cli.Command{
		Name:        "schema",
		Usage:       "print a JSON Schema of the case file, for editors",
		UsageText:   "talus schema > talus.schema.json",
		Description: schemaHelp,
		Action: func(c *cli.Context) error {
			if c.NArg() > 0 {
				return badUsage("schema takes no file; to save it, write talus schema > %s", shell.Quote(c.Args().First()))
			}
			return casereader.WriteSchema(c.App.Writer, nil)
		},
	}
}
