package main

const appHelp = `talus solves the deformation of soil and the flow of its water together, from one
case file, and reports where the section fails.

  talus run --example dam          solve a 20 m dam emptied in 9 days
  talus example dam > mine.toml    start a case of your own from it
  talus check mine.toml            find its errors and draw it
  talus run mine.toml              then open mine-results/report.html
  talus export mine-results        write that report for Word

"talus help COMMAND" tells more. The exit status is 0 for an answer (a collapse
is one), 1 if the solver or a search reached none, results could not be written
or a validation case missed, 2 for bad input and 130 if interrupted.`

const runHelp = `Writes report.html, summary.json and, for each scenario, history.csv and
fields.pvd for ParaView. A second run replaces the files of the first and keeps
yours. Ctrl-C stops the solver and reports what was reached; after that,
a kill or a full disk, the same command with --resume goes on to the same results.

A case with [sample] or [study], or with more than 12 runs, is a study: it writes
study.csv, with a row for each run, and one report on all. It keeps no fields.

Flags may come before or after the file. Stages and scenarios go by name in a key.

  talus run --example dam
  talus run dam.toml -o slow --set stage.drawdown.duration="20 d"
  talus run dam.toml --unset boundary.blanket
  talus run dam.toml --scenario compressible --vary soil.silty_sand.friction=28,30,32`

const checkHelp = `Lists every error in the case with its line and a remedy. If there is none, shows
the zones, mesh, boundaries and stages, and draws them in section.html. It solves
nothing, and leaves the results of an earlier run as they are.

  talus check dam.toml
  talus check dam.toml --watch
  talus check dam.toml --set mesh.size=1.5`

const labHelp = `Takes a soil through each [test.NAME] of the case: triaxial, isotropic, oedometer,
plane strain, simple shear or a path given as a table. Writes NAME.csv for each,
report.html and summary.json. A soil that fails short of a stress is an answer.

  talus lab --example hostun-lab
  talus lab --example hostun-lab -o deep --set test.drained.cell_pressure="200 kPa"
  talus lab --example hostun-lab --vary soil.hostun.friction=31,33,35`

const exampleHelp = `With no name, lists the cases that are built in. With one, prints its case file.

  talus example
  talus example dam > mine.toml`
