package gmsh

import (
	"fmt"
	"slices"
)

// countLine reads the count that heads a section of format 2.2, which is text even in a binary file.
func (p *parser) countLine() int {
	p.asText = true
	n := p.integer()
	p.asText = false
	if p.binary() {
		p.line()
	}
	return n
}

// readNodes reads format 2.2.
func (p *parser) readNodes() {
	for range p.times(p.countLine(), maxNodes, "nodes") {
		p.addTag(p.integer(), len(p.nodes))
		p.addPlace()
	}
}

// readElements reads format 2.2, where a binary file gives the type once for a run of elements.
func (p *parser) readElements() {
	var k kind
	var labels, run int
	var tags []int
	var common partitions
	for range p.times(p.countLine(), maxListings, "elements") {
		for p.binary() && run <= 0 && p.err == nil {
			k, run, labels = p.kindOf(p.integer()), p.integer(), p.integer()
		}
		e := element{tag: p.integer()}
		run--
		if !p.binary() {
			k, labels = p.kindOf(p.integer()), p.integer()
		}
		tags = tags[:0]
		for range p.times(labels, maxGroups, "tags on an element") {
			tags = append(tags, p.integer())
		}
		var first [2]int // the physical group and the entity
		copy(first[:], tags)
		if k.corners > 2 {
			common.keep(tags)
		}
		e.kind, e.entity = k, first[1]
		p.addElement(e, p.integer, first[0])
	}
	if len(common.numbers) > 0 {
		p.stop(fmt.Errorf("is one piece, number %d, of a partitioned mesh; save the whole mesh in one file, without partitions", slices.Min(common.numbers)))
	}
}

// partitions are those that every cell so far belongs to, or borders as a ghost.
// A whole mesh has none, and the file of one piece has that piece.
type partitions struct {
	numbers []int
	started bool
}

// keep takes the tags of a cell: its group, its entity, a count, and its partitions, negative for a ghost.
func (c *partitions) keep(tags []int) {
	const firstPartition = 3
	listed := tags[min(len(tags), firstPartition):]
	for i, number := range listed {
		listed[i] = max(number, -number)
	}
	slices.Sort(listed)
	if !c.started {
		c.numbers, c.started = slices.Clone(listed), true
	}
	c.numbers = slices.DeleteFunc(c.numbers, func(number int) bool {
		_, found := slices.BinarySearch(listed, number)
		return !found || number == 0
	})
}

// readEntities reads which groups each point, curve, surface and volume of format 4.1 is in.
func (p *parser) readEntities() {
	for dimension, count := range [4]int{p.size(), p.size(), p.size(), p.size()} {
		for range p.times(count, maxNodes, "entities") {
			key := [2]int{dimension, p.integer()}
			for range min(3+3*dimension, 6) { // a place, or a box
				p.real()
			}
			for range p.times(p.size(), maxGroups, "groups") {
				p.physicals[key] = append(p.physicals[key], p.integer())
			}
			if dimension > 0 {
				for range p.times(p.size(), maxNodes, "entities") { // those that bound it
					p.integer()
				}
			}
		}
	}
}

// blocks reads the head of a section of format 4.1, and yields once for each block.
func (p *parser) blocks(limit int, what string) func(func() bool) {
	blocks, total, _, _ := p.size(), p.size(), p.size(), p.size()
	if total > limit {
		p.stop(pastLimit(limit, what))
	}
	return p.times(blocks, maxNodes, "entities")
}

func (p *parser) readNodeBlocks() {
	for range p.blocks(maxNodes, "nodes") {
		dimension, _, parametric, count := p.integer(), p.integer(), p.integer(), p.size()
		next := len(p.nodes)
		for range p.times(count, maxNodes, "nodes") {
			p.addTag(p.size(), next)
			next++
		}
		for range p.times(count, maxNodes, "nodes") {
			p.addPlace()
			for i := 0; parametric != 0 && i < min(dimension, 3); i++ {
				p.real()
			}
		}
	}
}

func (p *parser) readElementBlocks() {
	for range p.blocks(maxListings, "elements") {
		dimension, entity, k, count := p.integer(), p.integer(), p.kindOf(p.integer()), p.size()
		physicals := p.physicals[[2]int{dimension, entity}]
		if len(physicals) == 0 {
			physicals = []int{0}
		}
		for range p.times(count, maxListings, "elements") {
			p.addElement(element{tag: p.size(), entity: entity, kind: k}, p.size, physicals...)
		}
	}
}
