package casereader

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// parse returns the tree of a TOML text, or the first error in its syntax.
func parse(file, text string) (*node, *InputError) {
	b := builder{file: file}
	for i := range len(text) {
		if text[i] == '\n' {
			b.lineEnds = append(b.lineEnds, i)
		}
	}
	root := b.document([]byte(text))
	if b.inputErr != nil {
		return nil, b.inputErr
	}
	// The low-level parser gives positions but not TOML's rules, such as no key twice.
	var discarded map[string]any
	if err := toml.Unmarshal([]byte(text), &discarded); err != nil {
		return nil, syntaxFault(file, text, err)
	}
	return root, nil
}

type builder struct {
	file     string
	lineEnds []int
	keys     int
	inputErr *InputError
}

func (b *builder) document(data []byte) *node {
	root := newTable(origin{file: b.file})
	current, depth := root, 0
	var p unstable.Parser
	p.Reset(data)
	for b.inputErr == nil && p.NextExpression() {
		e := p.Expression()
		if e.Kind == unstable.KeyValue {
			b.keyValue(current, e, depth)
			continue
		}
		key, at := b.key(e, 0)
		depth = len(key)
		if e.Kind == unstable.Table {
			current = descend(root, key, at)
			continue
		}
		parent, last := descend(root, key[:depth-1], at), key[depth-1]
		if parent.fields[last] == nil {
			parent.put(last, &node{origin: at, kind: listNode})
		}
		current = newTable(at)
		parent.fields[last].items = append(parent.fields[last].items, current)
	}
	return root
}

// descend follows a key through tables, making those that are not there yet.
func descend(n *node, key path, at origin) *node {
	for _, part := range key {
		next := n.fields[part]
		if next != nil && len(next.items) > 0 {
			next = next.items[len(next.items)-1]
		}
		if next == nil || next.kind != tableNode {
			next = newTable(at)
			n.put(part, next)
		}
		n = next
	}
	return n
}

func (b *builder) at(r unstable.Range) origin {
	before, _ := slices.BinarySearch(b.lineEnds, int(r.Offset))
	return origin{b.file, before + 1}
}

func (b *builder) key(e *unstable.Node, depth int) (key path, at origin) {
	for it := e.Key(); it.Next(); {
		key, at = append(key, string(it.Node().Data)), b.at(it.Node().Raw)
	}
	b.keys++
	if b.keys > maxKeys {
		b.refuse(at, fmt.Sprintf("has more than the limit of %d keys", maxKeys))
	}
	b.tooDeep(at, depth+len(key))
	return key, at
}

func (b *builder) refuse(at origin, problem string) {
	if b.inputErr == nil {
		b.inputErr = &InputError{File: at.file, Line: at.line, Problem: problem, Remedy: "check that this is a case file, and simplify it"}
	}
}

func (b *builder) tooDeep(at origin, depth int) bool {
	if depth > maxDepth {
		b.refuse(at, fmt.Sprintf("is nested past the limit of %d levels", maxDepth))
	}
	return b.inputErr != nil
}

func (b *builder) keyValue(into *node, e *unstable.Node, depth int) {
	key, at := b.key(e, depth)
	last := len(key) - 1
	n := b.value(e.Value(), at, depth+len(key))
	n.origin = at
	descend(into, key[:last], at).put(key[last], n)
}

func (b *builder) value(e *unstable.Node, at origin, depth int) *node {
	if e.Raw.Length > 0 {
		at = b.at(e.Raw)
	}
	n := &node{origin: at, kind: dateNode, text: string(e.Data)}
	if b.tooDeep(at, depth) {
		return n
	}
	switch e.Kind {
	case unstable.InlineTable:
		n = newTable(at)
		for it := e.Children(); it.Next(); {
			b.keyValue(n, it.Node(), depth)
		}
	case unstable.Array:
		n.kind = listNode
		for it := e.Children(); it.Next(); {
			n.items = append(n.items, b.value(it.Node(), at, depth+1))
		}
		if len(n.items) > 0 { // the parser gives a list no position of its own
			n.origin = n.items[0].origin
		}
	case unstable.String:
		n.kind = textNode
	case unstable.Bool:
		n.kind = boolNode
	case unstable.Integer, unstable.Float:
		n.kind, n.number = numberNode, numberOf(n.text)
	}
	return n
}

func numberOf(literal string) float64 {
	if whole, err := strconv.ParseInt(literal, 0, 64); err == nil {
		return float64(whole)
	}
	if x, err := strconv.ParseFloat(strings.ReplaceAll(literal, "_", ""), 64); err == nil {
		return x
	}
	return math.NaN()
}

// slips are the usual causes of bad syntax, known by the look of the line.
var slips = []struct {
	look   *regexp.Regexp
	remedy string
}{
	{regexp.MustCompile("^ *```"), "remove this line, which is Markdown"},
	{regexp.MustCompile(`"([A-Za-z]:|\.\.?|\\)\\|"[^"]*\\[^"]*\.[A-Za-z]\w{1,4}"`), `a backslash within double quotes begins an escape: write the path with / or in single quotes, as 'C:\data\pool.csv'`},
	{regexp.MustCompile(`[“”„‘’]`), `use straight quotes (")`},
	{regexp.MustCompile(`[\x{a0}\x{202f}\x{200b}−–]`), "retype the line, which has a typographic space or minus sign"},
	{regexp.MustCompile(`^[^{\[]*= *-?\d+,\d`), "use a point for decimals and nothing between thousands"},
	{regexp.MustCompile(`[=\[,] *-?\.\d|\d\.( *[,\]}]| *$)`), "put a digit on both sides of a decimal point, as in 0.5"},
	{regexp.MustCompile(`[=\[,] *-?[\d.]+([eE][+-]?\d+)?( +1/| *[A-DF-Za-df-z])`), `put a number and its unit in quotes, as in "20 MPa"`},
	{regexp.MustCompile(`= *(?i:true|false|yes|no) *$`), "write true or false, in small letters"},
	{regexp.MustCompile(`= *[A-Za-z]`), `put text in quotes, as in kind = "pool"`},
	{regexp.MustCompile(`^ *\[[^\]"]*[^\x00-\x7f]|^ *\[[\w.-]+ +\w`), `put a name with spaces or accents in quotes, as in [soil."silty sand"]`},
}

func syntaxFault(file, text string, err error) *InputError {
	f := &InputError{File: file, Problem: "not valid TOML: " + strings.TrimPrefix(err.Error(), "toml: "),
		Remedy: "check the quotes, commas and brackets on this line and the one before"}
	decoding, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return f
	}
	var column int
	f.Line, column = decoding.Position()
	if strings.Contains(f.Problem, "already") {
		f.Remedy = "give each key and table once"
		return f
	}
	lines := strings.Split(text, "\n")
	line := lines[max(0, min(f.Line, len(lines))-1)]
	f.Problem = wholeCharacter(f.Problem, line, column)
	line, _, _ = strings.Cut(line, "#")
	if key, _, found := strings.Cut(line, "="); found && bareKey.MatchString(strings.TrimSpace(key)) {
		f.Key = strings.TrimSpace(key)
	}
	for _, slip := range slips {
		if slip.look.MatchString(line) {
			f.Remedy = slip.remedy
			break
		}
	}
	return f
}

// firstByte matches the parser's name for a character outside ASCII, of which it sees one byte.
var firstByte = regexp.MustCompile(`U\+00[C-F][0-9A-F]( '.')?|[\x{c2}-\x{f4}]$`)

// wholeCharacter names in a problem the character that is really at a column, which counts bytes from 1.
func wholeCharacter(problem, line string, column int) string {
	for i, r := range line {
		if r >= utf8.RuneSelf && i+utf8.RuneLen(r) >= column {
			return firstByte.ReplaceAllLiteralString(problem, fmt.Sprintf("%#U", r))
		}
	}
	return problem
}
