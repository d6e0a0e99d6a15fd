package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
)

const calibrateHelp = `Fits the keys of [calibrate] to the readings of the case's instruments, starting from
the case's own values. It gives each key a 95 % interval, names those that the
readings do not determine, and writes calibrated.toml, the case with the fitted values.

  [calibrate]
  soil.core.permeability = { min = "1e-9 m/s", max = "1e-6 m/s" }

  talus calibrate dam.toml
  talus calibrate dam.toml --set calibrate.hold_out_after=2023-01-01
  talus calibrate dam.toml --resume    go on after Ctrl-C`

func calibrateCommand() *cli.Command {
	isVary := func(f cli.Flag) bool { return slices.Contains(f.Names(), "vary") } // one scenario is fitted
	return &cli.Command{
		Name:        "calibrate",
		Usage:       "fit keys of a case to the readings of its instruments",
		UsageText:   "talus calibrate CASE.toml [flags]",
		Description: calibrateHelp,
		Flags: append(slices.DeleteFunc(caseFlags("CASE-calibrate-results"), isVary),
			&cli.StringFlag{Name: "threads", Usage: "use at most `N` threads", DefaultText: "every core"},
			&cli.BoolFlag{Name: "resume", Usage: "go on from the trials in the result folder", DisableDefaultText: true},
			switchFlag("quiet", "q", "show no progress")),
		Action: onCase(runner.Calibrate),
	}
}
