package soundness

import (
	"fmt"
	"strings"
)

var (
	assignments = []string{
		"$v := $E$declare; $Use", "$v := $E$declare; $Use", "$v := $X & $Mask$declare; $Use",
		"var $v $type = $C$declare; $Use",
		"var $v $type$declare; $Use", "$W = $E", "$W = $E", "$W = $C", "$W $Op= $E", "$W $Op= $C", "$W &= $Mask",
		"$W |= $Mask", "$W++", "$W--",
		"$W <<= $Count", "$W >>= $N", "$W /= $Divisor", "$W %= $Divisor", "$w &= 7; $w &= 15", "$w >>= $top; $w = $w & $max",
		"$v := $E; $v, $w = $w, $v$declare; $Use", "if $Cond { $Leave }", "if $Cond { $Leave }",
		"if $w $Order $c { $w = $c }",
		"check($Cond)",
	}
	// Half of these guards are wrong for the type or by one, and must prove nothing.
	guardedOperations = []string{
		"if $x $Order $y { $Leave }; $v := $x - $y$declare; $Use",
		"if $x $Rel $y { $Leave }; $v := $x $Op $y$declare; $Use",
		"if $x $Order $y || $y $Order $x2 { $Leave }; $v := $x2 - $x$declare; $Use",
		"if $x $Order $max - $y { $Leave }; $v := $x + $y$declare; $Use",
		"if $x < 0 || $y < 0 || $x $Order $C - $y { $Leave }; $v := $x + $y$declare; $Use",
		"if $y < 0 || $y > $x2 || $x $Order $x2 - $y { $Leave }; $v := $x + $y$declare; $Use",
		"if $y > 0 && $x > $max - $y || $y < 0 && $x $Order $min - $y { $Leave }; $v := $x + $y$declare; $Use",
		"if $y != 0 && $x $Order $max / $y { $Leave }; $v := $x * $y$declare; $Use",
		"if $x < 0 || $y <= 0 || $x $Order $C / $y { $Leave }; $v := $x * $y$declare; $Use",
		"if $x $Order $y { $Leave }; $v := $x + 1$declare; $Use",
		"if $x < 0 || $x $Order 127 { $Leave }; $v := $type($Other($x))$declare; $Use",
		"if $other($x) $Order $other($y) { $Leave }; $v := $x - $y$declare; $Use",
		"if uint64($x) * uint64($y) $Order $max { $Leave }; $v := $x * $y$declare; $Use",
		"if $name, _ := bits.Mul64(uint64($x), uint64($y)); $name != 0 { $Leave }; $v := $x * $y$declare; $Use",
		"$v := $x + $y; if $v $Order $x { $Leave }$declare; $Use",
		"$v := $x - $y; if $v $Order $x { $Leave }$declare; $Use",
		"$v := $x + $y; if ($v ^ $x) & ($v ^ $y) < 0 { $Leave }$declare; $Use; _ = $x + $y",
		"$v := $x * $y; if $y != 0 && $v / $y != $x { $Leave }$declare; $Use; _ = $x * $y",
		"$v := $x << $n; if $v >> $n != $x { $Leave }$declare; $Use; _ = $x << $n",
		"$v := $y; if $x $Order $v { $v = $x }$declare; $Use; _ = $x - $v; _ = $v - $y",
	}
	branches = []string{
		"if $Cond { $Block }", "if $Cond { $Block } else { $Block }",
		"if $Cond { $Block } else if $Cond { $Block } else { $Block }",
		"if $i := $E; $i $Rel $C {$element $Block }", "if $x $Rel $y { _ = $x $Rel $y; _ = $y - $x; $Block }",
		"$v := $type($C); if $Cond { $v = $E } else if $Cond { $v = $C }$declare; $Use",
		"switch { case $Cond: $Block; case $Cond, $Cond: $Block; fallthrough; default: $Block }",
		"switch $E & 7 { case 0, 2: $Block; fallthrough; case 1: $Block; case 8: $Block }",
		"switch $x { case $C: $Block; default: _ = $x; fallthrough; case $Y: _ = $x; $Block }",
		"switch $x & 12 { case 0: _ = $x; case 4, 3: if $Cond { break }; $Block; case 12: _ = $x; default: _ = $x; $Block }",
		"{ if $Cond { goto $name }; { $Block }; $name: { $Block } }",
	}
	// Every loop ends: by its form, or by counting its rounds in $name.
	loops = []string{
		"for $i := $type(0); $i $Rel $Small && $i < 9; $i++ {$counter $Loop }",
		"for $i := $type($Small); $i > 0; $i-- {$counter $Loop }",
		"for $i := $E & 7; $i <= $Small + 8; $i += $Small {$counter $Loop }",
		"for $i := $E; $i != 0 && $i + 1 != 0; $i >>= 1 + $top / 4 {$counter $Loop }",
		"for $i, $name := $type($C), 0; $i $Rel $C && $name < 9; $i, $name = $i $Op $Small, $name + 1 {$counter $Loop }",
		"{ $name := 0; for $i := $X; $i $Order $Y; $i++ { if $name++; $name > 8 { break }$element; $Loop } }",
		"{ $name := 0; for $i := $type($max - 3); $i <= $max; $i++ { if $name++; $name > 6 { break }$counter; $Loop } }",
		"{ $name := 0; for $i := $type($C); $i $Rel $C; $i <<= $Small { if $name++; $name > 9 { break }$element; $Loop } }",
		"{ $name := 0; for $i := $type($Small); $i $Order $C; $i *= $Small { if $name++; $name > 9 { break }$element; $Loop } }",
		"for $name := 0; $Cond && $name < $Small; $name++ { $Loop }",
		"{ $name := 0; for { $Block; if $name++; $name > 5 || $Cond { break } } }",
		"$v := $type($C); for range 140 { $v $Op= $Small }$declare; $Use",
		"$v := $type($C); for range uint8($Any) { if $v $Order $C { $v $Op= $Small } }$declare; $Use",
		"$v := $E; for $name := $X & 7; $name > 0; $name-- { $v = $v $Op $name & $Mask }$declare; $Use",
		"$v, $name := $type($C), $type($C); for range $Small { $v, $name = $name, $v $Op $C }$declare; $Use",
		"$name: for range $Small { for $i := range uint8(3) { if $Cond { continue $name }; " +
			"if $Cond || $i > 1 { break $name }; $Loop }; $Block }",
		"for $i := range each($E, $E) { _ = $i$element; $Loop }",
		"{ $name := 0; $name2: { $Block }; if $name++; $name < 5 && $Cond { goto $name2 } }",
		// A loop with two ways in.
		"{ $name := 0; if $Cond { goto $name3 }; $name2: $W $Op= $Small; { $Block }; " +
			"$name3: { $Block }; if $name++; $name < 5 && $Cond { goto $name2 } }",
	}
	// A type parameter can neither be ranged over nor name a table.
	concreteLoops = []string{
		"for $i := range $E & 7 { _ = $i$element; $Loop }", "for $i := range $type($Small) { _ = $i$element; $Loop }",
		"for $i := range min($X, 6) { _ = $i$element; $Loop }", "for _, $i := range table$type { _ = $i$element; $Loop }",
		"for $name, $i := range sparse$type { _, _ = $name, $i$element; $Loop }",
		"$v := $X & 7; for $i := range $v { $v -= $i; $Loop }$declare; $Use",
		"$v := $type($C); for $v = range $X & 3 { $Loop }$declare; $Use",
	}
	closures = []string{
		"var $v $type; $name := func() $type { return $v }; _ = $name(); $v = $X | 1; _ = $name()$declare; $Use",
		"$v := $X & 3; $name := func() { $v $Op= $C }; if $v $Order 2 { $name(); _ = $v }$declare; $Use",
		"func() { $Closure }()", "$name := func() $type { return $E }; $W = $E; $v := $name()$declare; $Use",
		"$v := $E; $name := func() $type { return $v $Op $C }$declare; $Block; _ = $name()",
		"$name := $E; func($i $type) {$element $Closure }($name)", "func() { defer func() { _ = recover(); $Closure }(); $Closure }()",
		"{ var $name func() $type; for $i := $type(0); $i < 3; $i++ { if $i == 1 { $name = func() $type { return $i } }; " +
			"$i += $X & 1 }; if $name != nil { _ = $name() } }",
		"{ var $name func() $type; for range 2 { $i := $E; if $name != nil { _ = $name() }; $name = func() $type { return $i + 1 } } }",
	}
	// These are for the type of the function's memory.
	memoryEffects = []string{
		"p = &$W", "q = &$W", "p, q = q, p", "u = &local", "r, u = u, r", "s = cells[:]", "s = r.Cells[$Any & 3:]",
		"s[$Any & 1] = $E",
		"cells[$Any & 3] $Op= $E", "r.Cells[$Any & 3] = $E", "scratch$type[$Any & 3] = $E",
		"*u = Record$type{A: $E, B: $C}", "local = *r", "*r = local",
		"cells = [4]$type{$C, $E}", "copy(s, cells[:])", "$name := copy(cells[$Any & 3:], s); _ = $name", "clear(s)",
		"_ = append(s[:0], $E)",
		"store(&$W, $E)", "store(q, $E)", "u.set($E)", "local.set($E)", "$name := local.set; local.A = $C; $name($E)",
		"defer store(p, $E)",
		"$w &= $Mask; $W = $E; $v := $w$declare; $Use", "$w = $C; $W $Op= $E; $v := $w$declare; $Use",
		"if $w $Order $C { $W = $E; _ = $w }", "$w = $C; for range 2 { _ = $w; $W = $E }",
		"if $name := int($Any); $name >= 0 && $name $Order len(s) { s[$name] &= $Mask; $W = $E; _ = s[$name]; _ = len(s) - $name }",
		"if len(s) > 1 { s = s[1:] }", "$name := make([]$type, $Any & 3); _ = len($name)",
		"for $name, $i := range s { _, _ = len(s) - $name, $i$element; $Loop }",
		"for _, $i := range cells { _ = $i$element; $Loop }",
		"for $name, $name2 := range text { $i := $type($name2) + $type(len(text) - $name); _ = $i$element; $Loop }",
		"$name, $name2 := utf8.DecodeRuneInString(text); $v := $type($name) + $type($name2)$declare; $Use",
	}
	// These are for uint32 and uint64.
	doubleWords = []string{
		"$v, $name := bits.Add$width($E, $E, $X & 1)$declare; $Use; _ = $name $Eq 0",
		"$v, $name := bits.Sub$width($E, $E, $X & 1)$declare; $Use; _ = $name $Eq 0",
		"$v, $name := bits.Add$width($x, $y, 0); if $name $Eq 0 { $Leave }$declare; $Use; _ = $x + $y",
		"$v, $name := bits.Sub$width($x, $y, 0); if $name $Eq 0 { $Leave }$declare; $Use; _ = $x - $y",
		"$name, $v := bits.Mul$width($E, $E)$declare; $Use; _ = $name $Eq 0",
		"$name, $v := bits.Div$width(0, $E, $E | 1)$declare; $Use; _ = $name",
	}
)

// block returns a few statements, in a scope that enter adjusts.
func (g *generator) block(enter func()) string {
	outer := g.scope
	defer func() { g.scope = outer }()
	enter()
	g.blockDepth--
	return g.statements(1 + g.IntN(2))
}

func (g *generator) statements(count int) string {
	var lines []string
	for range count {
		lines = append(lines, g.statement())
	}
	return "\n" + strings.Join(lines, "\n")
}

func (g *generator) statement() string {
	t := g.palette[g.IntN(len(g.palette))*g.IntN(2)]
	nests := g.blockDepth > 0
	templates := assignments
	switch kind := g.IntN(24); {
	case kind < 3:
		templates = guardedOperations
	case kind < 7 && nests:
		templates = branches
	case kind < 9 && nests:
		templates = loops
	case kind == 9 && nests && t != typeParameter:
		templates = concreteLoops
	case kind == 10 && nests:
		templates = closures
	case kind == 11 && nests && g.oneIn(2):
		return g.declareAction(t)
	case kind == 12 && len(g.actions) > 0:
		return pick(g, g.actions) + "()"
	case kind == 13:
		return g.declareBoolean(t)
	case kind == 14:
		return g.severalResults()
	case kind > 18 && g.hasMemory && g.blockDepth >= 0:
		t, templates = g.palette[0], memoryEffects
	}
	return g.fill(t, pick(g, templates))
}

func (g *generator) declareAction(t intType) string {
	name, body := g.newName("act"), g.fill(t, "$Closure")
	g.actions = append(g.actions, name)
	return fmt.Sprintf("%s := func() { %s }; _ = %[1]s", name, body)
}

func (g *generator) declareBoolean(t intType) string {
	if len(g.booleans) > 0 && g.oneIn(2) {
		return pick(g, g.booleans) + " = " + g.condition(t)
	}
	name, condition := g.newName("ok"), g.condition(t)
	g.booleans = append(g.booleans, name)
	return fmt.Sprintf("%s := %s; _ = %[1]s", name, condition)
}

func (g *generator) severalResults() string {
	if f, ok := g.calleeOf(integerAndBoolean); ok && !g.oneIn(3) {
		return g.fill(f.result, "$v, $name := "+g.call(f)+"; if !$name { $Leave }$declare; $Use")
	}
	return g.fill(pick(g, []intType{typeUint32, typeUint64}), pick(g, doubleWords))
}

// use keeps a new variable from being unused, and where it can, makes the output depend on it.
func (g *generator) use(v variable) string {
	if g.hasDigest {
		return "digest += uint64(" + v.name + ")"
	}
	return "_ = " + v.name
}

// leave returns a statement that control does not pass.
func (g *generator) leave() string {
	if g.inLoop && !g.oneIn(4) {
		return pick(g, []string{"break", "continue"})
	}
	if g.oneIn(6) {
		return pick(g, []string{`panic("left")`, "fail()"})
	}
	return g.fill(g.palette[0], g.returns)
}
