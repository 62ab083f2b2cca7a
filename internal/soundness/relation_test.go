package soundness

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A walk is a function over three numbers and two slices, in which nearly everything is related to
// something. Its grammar has placeholders of its own, which start with @.
var walkGrammar = map[string][]string{
	"v":     {"i", "j", "k"},
	"s":     {"b", "d"},
	"small": {"1", "1", "1", "2", "3", "4", "8"},
	"len":   {"$type(len(@s))", "$type(len(@s))", "$type(len(@s))", "$type(len(text))"},
	"e": {
		"@v", "@v", "@v", "@len", "@len", "@v + @small", "@v - @small", "@v + @v", "@v - @v", "@len - @v", "@len - @small",
		"@small * @v", "@v / @small", "(@v + @v) >> 1", "@v % @small", "@v &^ 3", "(@v | @small)", "min(@v, @len)", "max(@v, @v)",
		"min(@small, @len - @v)", "$type($Other(@v))", "-@v", "^@v", "@v * (@v & 3)", "@v / (@v & 3 + 1)", "@v % (@len + 1)",
	},
	"test":  {"@e $Rel @e", "@e $Order @e", "@e $Order @len", "@v $Order @v", "@v < 0", "@test && @test", "@test || @test", "flag"},
	"leave": {"@return", "@return", "@jump", "@jump"},
	"look": {
		"_ = @e $Rel @e", "_ = @v $Order @v", "_ = @v $Order @len", "_ = @e - @v", "_ = @v + @e",
		"_ = uint8(@len - @v)", "_ = cap(@s) $Order len(@s) + int(@v)",
	},
	"fuel": {"if fuel--; fuel < 0 { @return }"},
	"step": {"@v++", "@v++", "@v--", "@v += @small", "@v += @v", "@s = @s[1:]", "@s = append(@s, 1)", "if @test { @v++ }"},
	"plain": {
		"@step", "@v = @e", "@v = @e", "@v, @v = @v, @v", "if @test { @leave }", "if @test { @leave }", "if @test { @v = @e }",
		"if @e > @len { @leave }", "_ = @s[@v]", "@s = @s[@v:]", "@s = @s[:@v]", "_ = @s[@v : @v + @small]", "_ = text[@v:]",
		"@s = append(@s, text...)", "@s = make([]byte, @v & 7, 9)", "@s = []byte(text + \"x\")", "@v = $type(len([]rune(text)))",
		"text = string(rune(@v))", "@v += $type(copy(@s[@v:], @s))", "@v = $type(bytes.IndexByte(@s, 'z'))",
		"if at := bytes.Index(@s[@v:], @s); at >= 0 { @v += $type(at) }", "if !bytes.HasPrefix(@s, @s) { @leave }",
		"{ _, size := utf8.DecodeRune(@s[@v:]); @v += $type(size) }", "if text $Eq \"\" { @leave }", "if @s $Eq nil { @leave }",
		"@call", "@call",
	},
	"nested": {
		"if @test { @block }", "if @test { @block } else { @block }",
		"switch { case @test: @block; case @test: @block; default: @block }",
		"for @v < @len { @fuel; @loop; @step; @step }", "for @test { @fuel; @loop; @step }", "for { @fuel; @loop; @step }",
		"for i = 0; i < @len; i += @small { @fuel; @loop; j += @small }", "for range @s { @fuel; @loop; @step }",
		"for range text { @loop; @step }",
		"for at := range text { @v = $type(at); @loop }", "for len(b) >= 2 { @fuel; b = b[2:]; @step; @look }",
		"for i < j { @fuel; k = i + (j - i) / 2; if @test { i = k + 1 } else { j = k }; @look }",
	},
}

// walkCallees are what a walk can call: a header, the returns to end it with, and how it is called.
var walkCallees = []struct{ results, returns, call string }{
	{"error", "return nil|return nil|return ErrWalk|return errors.New(text)|return failure(flag)", "if %s $Eq nil { @leave }"},
	{"bool", "return @test|return true|return false", "if ok := %s; ok { @leave }"},
	{"$type", "return @e", "@v = %s"},
	{"($type, $type, error)", "return @e, @e, nil|return 0, 0, ErrWalk", "{ x, y, err := %s; if err $Eq nil { @leave }; i, j = x, y }"},
	{"([]byte, bool)", "return @s, @test|return @s[@v:], true|return nil, false", "if x, ok := %s; ok { @s = x }"},
}

const walkPrelude = `
var ErrWalk = errors.New("walk")

var _ = bytes.Index

func failure(fails bool) error {
	if fails {
		return ErrWalk
	}
	return nil
}
`

func (w *programWriter) writeWalks() string {
	const walks, callees, cursors = 50, 16, 14
	calls := map[string][]string{}
	w.startPackage("library", `"bytes"; "errors"`, nil)
	w.code.WriteString(walkPrelude)
	w.writeWalkCallees(callees, "library.", calls)
	w.writeWalk(nil)
	library := w.code.String()

	w.startPackage("subject", `"bytes"; "errors"; "generated/library"`, nil)
	w.code.WriteString(walkPrelude + "var _ = library.ErrWalk\n")
	w.writeWalkCallees(callees, "", calls)
	for range walks {
		w.writeWalk(calls)
	}
	for range cursors {
		w.writeCursor()
	}
	return library
}

var walkTypes = []string{"int", "int", "int", "int", "uint", "int8", "uint8", "int32"}

var walkPlaceholder = regexp.MustCompile(`@[a-z]+`)

// A walker expands the grammar for one function.
type walker struct {
	*generator
	returns, calls []string
	depth          int
	inLoop         bool
}

func (w walker) expand(template string) string {
	return walkPlaceholder.ReplaceAllStringFunc(template, func(placeholder string) string {
		choices := walkGrammar[placeholder[1:]]
		switch inner := w; placeholder {
		case "@return":
			choices = w.returns
		case "@jump":
			if choices = w.returns; w.inLoop {
				choices = []string{"break", "continue"}
			}
		case "@call":
			choices = append([]string{"@step"}, w.calls...)
		case "@block", "@loop":
			inner.depth, inner.inLoop = w.depth-1, w.inLoop || placeholder == "@loop"
			return inner.statements(1 + w.IntN(2))
		}
		return w.expand(pick(w.generator, choices))
	})
}

func (w walker) statements(count int) string {
	lines := make([]string, count)
	for i := range lines {
		if lines[i] = "@plain; @look"; w.depth > 0 && w.oneIn(3) {
			lines[i] = "@nested; @look; @look"
		}
	}
	return w.expand(strings.Join(lines, "\n"))
}

func typeNamed(name string) intType {
	for _, t := range basicTypes {
		if t.name == name {
			return t
		}
	}
	panic("no type " + name)
}

// writeWalkCallees adds, for each type, the templates that call them from a package that names this one so.
func (w *programWriter) writeWalkCallees(count int, qualifier string, calls map[string][]string) {
	for range count {
		t, kind, name := typeNamed(pick(&w.generator, walkTypes)), walkCallees[w.IntN(len(walkCallees))], w.newName("Step")
		walk := walker{generator: &w.generator, returns: strings.Split(kind.returns, "|"), depth: w.IntN(4) / 3}
		if qualifier == "" {
			walk.calls = calls[t.name]
		}
		body := "\nif @test { @return }\n"
		for range w.IntN(3) {
			body += "@plain\n"
		}
		if walk.depth > 0 {
			body += "fuel := 9; _ = fuel; @nested\n"
		}
		w.startFunction(t, 0)
		header := "\nfunc " + name + "(i, j, k $type, b, d []byte, text string, flag bool) " + kind.results
		w.code.WriteString(w.fill(t, header+" {"+walk.expand(body+"@return")+"\n}\n"))
		calls[t.name] = append(calls[t.name], fmt.Sprintf(kind.call, qualifier+name+"(@v, @e, @v, @s, @s, text, flag)"))
	}
}

func (w *programWriter) writeWalk(calls map[string][]string) {
	t, name := typeNamed(pick(&w.generator, walkTypes)), w.newName("Walk")
	w.startFunction(t, 0)
	walk := walker{generator: &w.generator, returns: []string{"return i, uint64(j) + uint64(k)"}, calls: calls[t.name], depth: 2}
	body := "\nb, d, fuel := []byte(text)[:len(text):len(text)], []byte(other)[:len(other):len(other)], 30; _, _, _ = b, d, fuel"
	for _, v := range walkGrammar["v"] {
		body += "\n" + v + pick(&w.generator, []string{" = 0", " &= 3", " &= 7", " %= 5", " += 0"})
	}
	w.returns = walk.returns[0]
	header := name + w.fill(t, "(i, j, k $type, text, other string, flag bool) ($type, uint64)")
	w.writeFunction(header, w.fill(t, body+"\n"+walk.statements(5)))
	w.register(name)
}

// A cursor is a struct whose methods mostly keep 0 <= pos <= len(buf). Its entry goes on after a panic.
// A field of its own keeps it from being the twin of another, of which nothing would be claimed.
const cursorTemplate = `
type cursor# struct { buf []byte; pos, mark $type; own# bool }
func (c *cursor#) left() $type { return $type(len(c.buf)) - c.pos }
func (c *cursor#) need(n $type) error { if n < 0 || n > c.left() { return ErrWalk }; return nil }
func (c *cursor#) look(n $type) {
	_, _, _ = c.pos <= $type(len(c.buf)), c.pos + $Small, uint(len(c.buf)) - uint(c.pos)
	_, _ = c.mark - c.pos, c.pos - c.mark
	if c.left() $Order n { _ = c.left() - n; _ = c.pos + n }
}
@methods
func Cursor#(i, j $type, text, other string, flag bool) (result $type, digest uint64) {
	c, twin := &cursor#{buf: []byte(text)}, &cursor#{}
	if flag { twin = c }
	for round := range $type(3) { @calls }
	return c.pos, 0
}
`

var (
	soundMoves = []string{
		"if c.pos < $type(len(c.buf)) { c.pos++ }", "if c.need(n) == nil { c.pos += n }", "c.buf, c.pos = b, 0",
		"_ = c.buf[c.pos]; c.pos++",
		"if n >= 0 && n <= c.left() { c.pos += n }", "c.pos = $type(len(c.buf))", "c.mark = c.pos", "*c = cursor#{buf: b}", "*c = *twin",
		"c.pos += $type(copy(b, c.buf[c.pos:]))", "c.buf = append(c.buf, b...)", "c.buf = c.buf[c.pos:]; c.pos = 0; c.mark = 0",
		"for c.pos < $type(len(c.buf)) && c.buf[c.pos] != 'z' { c.pos++ }", "if c.pos > 0 { c.pos-- }",
	}
	riskyMoves = []string{
		"if c.pos <= $type(len(c.buf)) { c.pos++ }", "c.buf = b", "c.pos = c.mark", "c.pos += n & 3; _ = c.buf[c.pos]",
		"c.pos, b[n & 7] = n & 7, 0; c.buf = b", "c.buf, c.buf[n & 7], c.pos = b, 1, 0", "c.pos = $type(len(c.buf)) + 1",
		"if c.pos < $type(len(c.buf)) { twin.pos++ }", "if c.left() > 0 { twin.buf = b; c.pos++ }", "c.buf = b; twin.pos = 0",
		"if c.left() > 0 { twin.move0(n, b, c); c.pos++ }", "c.pos = n & 7; c.look(n); c.pos = 0", "c.pos, c.buf[n & 7] = n & 7, 0",
		"c.buf = c.buf[:c.pos]; c.mark = 9 / n; c.pos = 0", "if c.need(n - 1) == nil { c.pos += n }",
	}
)

func (w *programWriter) writeCursor() {
	t, number := typeNamed(pick(&w.generator, walkTypes)), w.newName("")
	w.startFunction(t, 0)
	var methods, calls string
	for i := range 4 {
		move, name := pick(&w.generator, soundMoves), "move"+strconv.Itoa(i)
		if i == 3 && w.oneIn(2) {
			move = pick(&w.generator, riskyMoves)
		}
		methods += "func (c *cursor#) " + name + "(n $type, b []byte, twin *cursor#) { " + move + " }\n"
		calls += "\nif (i >> round) & " + strconv.Itoa(1<<i) + " != 0 { func() { defer func() { _ = recover() }(); c." + name +
			"(j - round, []byte(other), twin) }(); c.look(j); twin.look(i) }"
	}
	text := strings.NewReplacer("@methods", methods, "@calls", calls).Replace(cursorTemplate)
	w.code.WriteString(w.fill(t, strings.ReplaceAll(text, "#", number)))
	w.register("Cursor" + number)
}
