//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1), "$", fmt.Sprint(i%31)).Replace(format))
	}
	return text.String()
}

func oneFunction(body string) map[string]string {
	return map[string]string{"a.go": "package a\nfunc F(x, y uint32) uint32 {\n" + body + "\nreturn y >> 24 & 0xff\n}\n"}
}

// shapes generates each kind of large input, at its usual size or more.
var shapes = []struct {
	name  string
	size  int
	files func(n int) map[string]string
}{
	{"branches", 3000, func(n int) map[string]string {
		return oneFunction(repeat(n, "if x>>$&1 != 0 { y += # } else { y ^= x }\n"))
	}},
	{"switch cases", 1000, func(n int) map[string]string {
		return oneFunction("switch x {\n" + repeat(n, "case #: y = x + #\n") + "}")
	}},
	{"nested loops", 30, func(n int) map[string]string {
		return oneFunction(repeat(n, "for i# := uint32(0); i# < x; i#++ { y += i#\n") + strings.Repeat("}", n))
	}},
	{"terms in a sum", 3000, func(n int) map[string]string {
		return oneFunction("y = " + repeat(n, "(x>>$&@ ^ y&3) +\n") + "1")
	}},
	{"table entries", 100_000, func(n int) map[string]string {
		return map[string]string{"a.go": "package a\nvar t = [...]uint32{\n" + repeat(n,
			"#,\n") + "}\nfunc F(i int) uint32 { return t[i] & 0xffffff }\n"}
	}},
	{"chained calls", 3000, func(n int) map[string]string {
		return map[string]string{"a.go": "package a\n" + repeat(n, "func f#(x uint32) uint32 { return f@(x+1) ^ 1 }\n") +
			fmt.Sprintf("func f%d(x uint32) uint32 { return x & 7 }\nfunc F(x uint32) bool { return f0(x)&8 != 0 }\n", n)}
	}},
	{"fields", 1000, func(n int) map[string]string {
		return map[string]string{"a.go": "package a\ntype T struct{\n" + repeat(n+1, "f# int\n") + "}\n" +
			repeat(n, "//bitlint:nooverflow\nfunc (t *T) M#() uint8 { t.f# = (t.f@ + t.f0) & 63; return uint8(t.f@) }\n")}
	}},
	{"callers", 3000, func(n int) map[string]string {
		return map[string]string{"a.go": "package a\n//bitlint:nooverflow\nfunc f(x int) uint8 { return uint8(x) }\n" +
			repeat(n, "func F#(x int) uint8 { return f(x & $) }\n")}
	}},
	{"packages", 200, func(n int) map[string]string {
		files := map[string]string{"p0/a.go": "package p0\nfunc F(x uint32) uint32 { return x & 7 }\n"}
		for i := 1; i < n; i++ {
			const link = "package p%d\nimport p \"m/p%d\"\nfunc F(x uint32) uint32 { return p.F(x) ^ 1 }\n"
			files[fmt.Sprintf("p%d/a.go", i)] = fmt.Sprintf(link, i, i-1)
		}
		return files
	}},
	{"relations", 300, func(n int) map[string]string {
		const opening = "package a\n//bitlint:nooverflow\nfunc F(b []byte) (at int) {\n"
		return map[string]string{"a.go": opening + repeat(n, "if len(b)-at < 1+$ { return 0 }\nat += 1+$\n") + "return at }\n"}
	}},
	{"calls on a trail", 300, func(n int) map[string]string {
		const link = "func f#(b []byte, n int) byte { if n == 300+# { return 0 }; return f@(b, n) }\n"
		last := fmt.Sprintf("func f%d(b []byte, n int) byte { return b[n] }\n", n)
		return map[string]string{"a.go": "package a\n" + repeat(n, link) + last +
			"func F(b []byte) byte { if len(b) < 1 { return 0 }; return f0(b, int(b[0])) }\n"}
	}},
	{"packages on a trail", 100, func(n int) map[string]string {
		files := map[string]string{"p0/a.go": "package p0\nfunc F(b []byte) uint16 { return uint16(b[0])<<8 | uint16(b[1]) }\n"}
		for i := 1; i < n; i++ {
			const link = "package p%d\nimport p \"m/p%d\"\nfunc F(b []byte) uint16 { return p.F(b[1:]) }\n"
			files[fmt.Sprintf("p%d/a.go", i)] = fmt.Sprintf(link, i, i-1)
		}
		return files
	}},
	{"encoders of one type", 300, func(n int) map[string]string {
		const pair = "func (t *T) E#() []byte { return []byte{t.a, t.b, 32: t.c} }\n" +
			"func (t *T) D#(b *[64]byte) { t.a, t.b, t.c = b[0], b[1], b[33+$] }\n"
		return map[string]string{"a.go": "package a\ntype T struct{ a, b, c byte }\n" + repeat(n, pair)}
	}},
}

func (b bench) scale() error {
	for _, shape := range shapes {
		var sizes []contender
		for _, n := range []int{shape.size, 10 * shape.size} {
			name := fmt.Sprint(n, " ", shape.name)
			dir, files := filepath.Join(b.dir, name), shape.files(n)
			files["go.mod"] = "module m\ngo 1.26\n"
			for file, content := range files {
				path := filepath.Join(dir, file)
				if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755),
					os.WriteFile(path, []byte(content), 0o644)); err != nil {
					return err
				}
			}
			sizes = append(sizes, contender{name, func() (*exec.Cmd, error) {
				command := exec.Command(filepath.Join(b.dir, "bitlint"), "./...")
				command.Dir = dir
				return command, nil
			}})
		}
		if err := b.compare(sizes...); err != nil {
			return err
		}
	}
	return nil
}
