package runner

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/words"
)

// calibrationProgress writes a line for each improvement. Between them it shows the latest
// trial: as a bar on a terminal, and elsewhere as a line now and then.
type calibrationProgress struct {
	shown *progress
	keys  []casereader.CalibratedKey

	mu       sync.Mutex
	trial    int
	best     []float64
	lastLine time.Time
}

func newCalibrationProgress(request Request, keys []casereader.CalibratedKey) *calibrationProgress {
	return &calibrationProgress{shown: newProgress(request, nil), keys: keys}
}

func (p *calibrationProgress) advance(trial int, share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if trial < p.trial {
		return
	}
	p.trial = trial
	switch bar := p.shown.bar; {
	case bar != nil:
		bar.Describe(label(fmt.Sprint("trial ", trial)))
		_ = bar.Set(min(barSteps-1, int(barSteps*share)))
	case time.Since(p.lastLine) >= lineInterval:
		p.line(fmt.Sprintf("Trial %d (%d%%)", trial, int(100*share)))
	}
}

func (p *calibrationProgress) improved(trials int, values []float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if slices.Equal(values, p.best) {
		return
	}
	p.best = slices.Clone(values)
	var settings []string
	for i, k := range p.keys {
		settings = append(settings, strings.TrimSpace(fmt.Sprintf("%s = %.4g %s", k.Key, values[i]/k.TypedSize, k.TypedUnit)))
	}
	if p.shown.bar != nil {
		_ = p.shown.bar.Clear()
	}
	p.line(fmt.Sprintf("Best after %s: %s", words.Counted(trials, "trial"), strings.Join(settings, ", ")))
}

func (p *calibrationProgress) line(text string) {
	fmt.Fprintln(p.shown.out, printable(text))
	p.lastLine = time.Now()
}

func (p *calibrationProgress) close() { p.shown.close() }
