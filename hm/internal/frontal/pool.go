package frontal

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// minParallelCost is the cost, in the units of shape.cost, above which a second thread saves time.
const minParallelCost = 8e6

// pass is what is done to each front.
type pass int

const (
	factorPass pass = iota
	forwardPass
	backwardPass
)

// job is a kind of work that splits into independent parts.
type job int

const (
	subtreeJob job = iota // a part is a subtree
	levelJob              // a part is a front of the current level
	borderJob             // a part is a range of the border of one front
	updateJob             // a part is a range of columns of one update
)

// workerPool runs a schedule on a fixed set of workers. Its goroutines last for one job.
type workerPool struct {
	schedule
	fronts     []front
	offsets    []int // of each update in its worker's stack
	workers    []*worker
	goroutines []func() // made once, so that starting one allocates nothing
	done       sync.WaitGroup
	panicked   atomic.Pointer[workerPanic] // the first of the job

	pass  pass
	job   job
	parts int
	next  atomic.Int64
	level []int32
	front *front
}

func newWorkerPool(s *Solver, threads int) *workerPool {
	pivots, order, cost := 0, 0, 0.0
	for i := range s.fronts {
		f := &s.fronts[i]
		pivots, order, cost = max(pivots, f.pivots), max(order, f.pivots+f.border), cost+f.cost()
	}
	threads = max(1, min(threads, int(cost/minParallelCost)))
	p := &workerPool{schedule: newSchedule(s.fronts, threads), fronts: s.fronts}
	p.reserveShared(s.fronts)
	var room [2]int
	p.offsets, room = p.stackUpdates(s.fronts)
	for i := range threads {
		w := &worker{Solver: s, scratch: make([]float64, dense.PackSize), stacks: newStacks(room), local: make([]float64, order+dense.Slack)}
		w.lu = dense.NewLU(s.kernel, pivots, w)
		p.workers = append(p.workers, w)
		if i > 0 {
			p.goroutines = append(p.goroutines, func() {
				defer p.done.Done()
				p.work(w)
			})
		}
	}
	return p
}

// factor returns the earliest position at which elimination broke down, or noFailure.
func (p *workerPool) factor() int {
	for _, w := range p.workers {
		w.failed = noFailure
	}
	p.bottomUp(factorPass)
	failed := noFailure
	for _, w := range p.workers {
		failed = min(failed, w.failed)
	}
	return failed
}

// bottomUp makes a pass from the leaves to the roots.
func (p *workerPool) bottomUp(kind pass) {
	p.pass = kind
	p.runParallel(subtreeJob, len(p.subtrees))
	for _, p.level = range p.levels {
		if kind != factorPass || 2*len(p.level) > len(p.workers) {
			p.runParallel(levelJob, len(p.level))
			continue
		}
		for _, i := range p.level {
			p.eliminateInParallel(&p.fronts[i])
		}
	}
}

// topDown makes the backward pass, from the roots to the leaves.
func (p *workerPool) topDown() {
	p.pass = backwardPass
	for _, p.level = range slices.Backward(p.levels) {
		p.runParallel(levelJob, len(p.level))
	}
	p.runParallel(subtreeJob, len(p.subtrees))
}

// eliminateInParallel divides the elimination of one large front among the workers.
func (p *workerPool) eliminateInParallel(f *front) {
	if p.workers[0].skips(f) {
		return
	}
	parts := min(len(p.workers), 1+int(f.cost()/minParallelCost))
	p.front = f
	p.workers[0].factorPivots(f)
	if f.border > 0 {
		p.runParallel(borderJob, parts)
		p.runParallel(updateJob, parts)
	}
}

// runParallel runs the parts of a job on the workers and waits for them. If one of them panics,
// it does so too, once every goroutine has stopped.
func (p *workerPool) runParallel(j job, parts int) {
	p.job, p.parts = j, parts
	p.next.Store(0)
	for _, help := range p.goroutines[:max(0, min(parts-1, len(p.goroutines)))] {
		p.done.Add(1)
		go help()
	}
	p.work(p.workers[0])
	p.done.Wait()
	if c := p.panicked.Swap(nil); c != nil {
		panic(c)
	}
}

// workerPanic is a panic on its way to the caller's goroutine, with the stack that it left.
type workerPanic struct {
	cause string
	stack []byte
}

func (c *workerPanic) Error() string { return fmt.Sprintf("%s\n\n%s", c.cause, c.stack) }

func (p *workerPool) recoverPanic() {
	if cause := recover(); cause != nil {
		p.panicked.CompareAndSwap(nil, &workerPanic{fmt.Sprint(cause), debug.Stack()})
	}
}

func (p *workerPool) work(w *worker) {
	defer p.recoverPanic()
	for {
		part := int(p.next.Add(1)) - 1
		if part >= p.parts {
			return
		}
		switch p.job {
		case subtreeJob:
			p.visitSubtree(w, p.subtrees[part])
		case levelJob:
			p.visit(w, &p.fronts[p.level[part]])
		case borderJob:
			w.solveBorder(p.front, p.workers[0].lu, p.boundary(part), p.boundary(part+1))
		case updateJob:
			w.formUpdate(p.front, p.boundary(part), p.boundary(part+1))
		}
	}
}

// boundary returns where a part of the shared front's border starts: on a whole tile.
func (p *workerPool) boundary(part int) int {
	const tile = dense.Grain
	share := float64(part) / float64(p.parts)
	if p.job == updateJob && p.front.symmetric {
		share = 1 - math.Sqrt(1-share) // equal parts of a triangle
	}
	return min(p.front.border, (int(share*float64(p.front.border))+tile-1)/tile*tile)
}

// visitSubtree makes the pass over a subtree.
func (p *workerPool) visitSubtree(w *worker, tree subtree) {
	if p.pass == backwardPass {
		for i := tree.root; i >= tree.first; i-- {
			w.backward(&p.fronts[i])
		}
		return
	}
	for i := tree.first; i < tree.root; i++ {
		f := &p.fronts[i]
		f.room = w.stacks[p.depth[i]%2][p.offsets[i]:]
		p.visit(w, f)
	}
	p.visit(w, &p.fronts[tree.root])
}

func (p *workerPool) visit(w *worker, f *front) {
	switch p.pass {
	case factorPass:
		w.eliminate(f)
	case forwardPass:
		w.forward(f)
	case backwardPass:
		w.backward(f)
	}
}
