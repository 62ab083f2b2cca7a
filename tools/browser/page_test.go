package browser

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var picture = flag.String("picture", "", "where to save the picture of the example's page")

const (
	shownNote     = `document.querySelector("#note:not([hidden])")?.textContent`
	shownFindings = `[...document.querySelectorAll("article")].filter(a => a.checkVisibility())
		.map(a => a.querySelector("small").textContent)`
)

func openExample(t *testing.T) tab {
	b := newTab(t, "../..", "./example")
	b.load()
	return b
}

func TestEvidence(t *testing.T) {
	b := openExample(t)
	b.expect(`[...document.querySelectorAll("mark")].map(e => e.textContent)`,
		"status&0x08 == 1,b[1],packet[1] + 2,b[1]>>4&3,header >> 28 & 0x0f")
	b.expect(`[...document.querySelectorAll(".format .fault")].map(e => e.textContent)`, "*Mode,*Mode")
	b.expect(`[...document.querySelectorAll(".bits b")].map(e => e.textContent)`, "?,0,0,1,1,1,0*28,0*28")
	b.expect(`document.querySelector("[data-check=overflow] .witness code + code").textContent`, "packet = 00 ff")
	b.expect(`performance.getEntriesByType("resource").length`, "0")
}

func TestNotes(t *testing.T) {
	b := openExample(t)
	b.expect(shownNote, "undefined")
	b.pointAt("status&0x08")
	b.expect(shownNote+`.includes("= status&0x08  0000 ?000  [0, 8]")`, "true")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.expect(shownNote, "undefined")
	b.do(chromedp.Focus(chromedp.CSS("article a")), chromedp.KeyEvent(kb.Tab))
	b.expect(`document.activeElement.textContent`, "status&0x08 == 1")
	b.expect(shownNote+`.includes("always false")`, "true")
}

func TestFilter(t *testing.T) {
	b := openExample(t)
	b.expect(shownFindings, "in Ready,in Frame.Decode,in Payload,in Frame.Decode,in Version")
	b.do(chromedp.Click(chromedp.CSS(`[value=bittest]`)))
	b.expect(shownFindings, "in Frame.Decode,in Payload,in Frame.Decode,in Version")
	b.do(chromedp.SendKeys(chromedp.CSS("#filter"), "example.go WRAPS"))
	b.expect(shownFindings, "in Payload")
	b.expect(`document.querySelector("output").value`, "1 of 5 shown")
}

func TestPicture(t *testing.T) {
	b := openExample(t)
	b.do(chromedp.EmulateViewport(1120, 640), chromedp.SendKeys(chromedp.CSS("#filter"), "wraps"))
	b.pointAt("len(packet)")
	b.expect(shownNote+`.includes("line 21: len(packet) < 2 is false")`, "true")
	png, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	must(t, err)
	must(t, os.WriteFile(cmp.Or(*picture, filepath.Join(t.TempDir(), "page.png")), png, 0o666))
}

// contrasts gives, for each kind of text and then for a bit at fault against another, the ratio that WCAG defines.
const contrasts = `(() => {
	const luminance = color => color.match(/[\d.]+/g).slice(0, 3).map(v => v / 255)
		.map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
		.reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
	const ground = e => /^rgba.*, 0\)$/.test(getComputedStyle(e).backgroundColor)
		? ground(e.parentElement) : getComputedStyle(e).backgroundColor;
	const ratio = (a, b) => Math.max(luminance(a) / luminance(b), luminance(b) / luminance(a));
	const texts = ["h4 a", "small", "mark", ".source", ".bits b", ".bits i", ".severity"].map(s => document.querySelector(s));
	return [...texts.map(e => ratio(getComputedStyle(e).color, ground(e))), ratio(ground(texts[4]), ground(texts[5]))];
})()`

// A contrast is one of lightness alone, so it holds without colour too.
func TestContrast(t *testing.T) {
	b, grounds := openExample(t), map[string]bool{}
	for _, wish := range [][2]string{{"prefers-color-scheme", "light"}, {"prefers-color-scheme", "dark"}, {"forced-colors", "active"}} {
		b.prefer(wish[0], wish[1])
		b.expect(contrasts+".filter(ratio => !(ratio >= 4.5))", "")
		grounds[b.text(`getComputedStyle(document.body).backgroundColor`)] = true
	}
	if len(grounds) < 2 {
		t.Errorf("the page is always %v", grounds)
	}
}

func TestSourceStaysText(t *testing.T) {
	const markup = `</pre></script><!--<script><img src=x onerror=alert(1)>{{.}}&amp;`
	line := fmt.Sprintf("func F(m map[string]byte) bool { return m[%q]&8 == 1 } // %[1]s", markup)
	b := newTab(t, moduleOf(t, "a&lt;<b>.go", "package a\n\n"+line+"\n"), ".")
	b.load()
	b.expect(`[document.images.length, document.scripts.length]`, "0,2")
	b.expect(`document.querySelector("h3").textContent`, "a&lt;<b>.go")
	b.expect(`document.querySelector('[data-line="3"]').textContent`, line)
	b.do(chromedp.Focus(chromedp.CSS("[data-known]")))
	b.expect(shownNote+`.includes("</pre></script>")`, "true")
}

// BenchmarkOpen takes the time until a page of a thousand findings is painted.
func BenchmarkOpen(b *testing.B) {
	var source strings.Builder
	source.WriteString("package a\n")
	for i := range 500 {
		fmt.Fprintf(&source, `
func F%d(b []byte, word uint64) []byte {
	if len(b) < 2 || word&0x00ff00ff00ff0f08 == 1 {
		return nil
	}
	end := b[1] + 2
	if int(end) > len(b) {
		return nil
	}
	return b[2:end]
}
`, i)
	}
	page := newTab(b, moduleOf(b, "a.go", source.String()), ".")
	for b.Loop() {
		page.load()
	}
	page.expect(`document.querySelectorAll("article").length`, "1000")
}
