package soundness

import "strings"

// A group is a struct, a variable and helpers that only its own entry uses, so
// that what its callers and stores guarantee is narrow. # stands for its number,
// and @a and @b for the parameters of every function.
const groupTemplate = `
type holder# struct{ low#, high# $type }
var level# $type = $Small
func (h *holder#) put#(@a, @b $type) { h.low# = @narrow; if h.high# $Order $C { h.high# $Op= $Small } }
func (h *holder#) other#(@a, @b $type) { h.high# = @narrow }
func (h *holder#) get#() $type { return h.low# }
func leaf#(@a, @b $type) $type { if @a > 0 && @a < 4 { return leaf#(@a - 1, @b) }; return $E + level# }
func inner#(@a, @b $type) $type { level# = @narrow; return leaf#(@narrow, @b) }
func Group#(@a, @b $type, flag bool) (result $type, digest uint64) {
	h := &holder#{low#: $Small}
	h.put#(@narrow, @narrow)
	if flag { h.put#(h.high#, $Small) }
	@escape
	if h.low# $Order $C { h.other#(@narrow, $C); _ = h.low#; h.put#($Small, $Small); _ = h.low# }
	store(&result, inner#(@narrow, h.low#))
	store(&digest, digest + uint64(h.get#()) + uint64(h.high#) + uint64(level#))
	return result, digest
}
`

// escapes are the ways in which a value comes in unseen.
var escapes = []string{
	"", "", "", "store(&h.low#, @a)", "store(&level#, @a); _ = leaf#(1, 1)", "*h = holder#(twin#{@a, @b})",
	"(*twin#)(h).low# = @a", "*h = struct{ low#, high# $type }{@a, @b}", "*h = holder#{@a, @b}",
	"for h.low# = range each(@a, @b) {}", "for _, h.high# = range []$type{@a} {}", "*(*$type)(unsafe.Pointer(h)) = @a",
	"f := leaf#; _ = f(@a, @b)", "f := h.put#; f(@a, @b)", "(*holder#).put#(h, @a, @b)", "defer leaf#(@a, @b)",
	"var i interface{ put#(a, b $type) } = h; i.put#(@a, @b)", "func() { h.low#, level# = @a, @b }(); _ = leaf#(1, 1)",
}

func (w *programWriter) writeGroup(escape string) {
	t := pick(&w.generator, w.types)
	w.startFunction(t, 0)
	number := w.newName("")
	text := strings.Replace(groupTemplate, "@escape", escape, 1)
	// Nothing is claimed of a struct that has a twin, so only some get one.
	if strings.Contains(escape, "twin#") {
		text += "type twin# struct{ low#, high# $type }\n"
	}
	for strings.Contains(text, "@narrow") {
		narrow := strings.ReplaceAll(pick(&w.generator, narrowings), "$E", pick(&w.generator, []string{"@a", "@b"}))
		text = strings.Replace(text, "@narrow", narrow, 1)
	}
	names := strings.NewReplacer("#", number, "@a", w.variables[0].name, "@b", w.variables[1].name)
	w.code.WriteString(w.fill(t, names.Replace(text)))
	w.register("Group" + number)
}
