package soundness

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// These comments mark where the twin of a parser observes it.
const (
	sumMark   = "/*sum*/"
	roundMark = "/*round*/"
)

// parserPrelude has the readers of numbers in text. Each gives a harmless number for what it cannot read.
const parserPrelude = `package parsers

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"strconv"
	"strings"
)

var table [40]int

func number(text string, err error) int {
	n, fault := strconv.Atoi(text)
	if err != nil || fault != nil {
		return 9
	}
	return n
}

func cut(b []byte) int {
	_, rest, _ := bytes.Cut(b, []byte(": "))
	head, _, _ := strings.Cut(string(rest), ";")
	return number(strings.TrimPrefix(head, "#"), nil)
}

func split(b []byte) int {
	if fields := strings.Split(strings.TrimSpace(string(b)), "-"); len(fields) == 3 {
		return number(fields[2], nil)
	}
	return 9
}

func line(b []byte) int {
	text, err := bufio.NewReader(bytes.NewReader(b)).ReadString('\n')
	return number(strings.TrimSuffix(text, "\r\n"), err)
}

func gathered(b []byte) (n int32) {
	for i := 0; i < len(b) && '0' <= b[i] && b[i] <= '9'; i++ {
		n = n*10 + int32(b[i]-'0')
	}
	return n
}

func peeked(b []byte) int {
	r := bufio.NewReader(bytes.NewReader(b))
	r.Discard(3)
	head, _ := r.Peek(2)
	var n int16
	binary.Decode(head, binary.BigEndian, &n)
	return int(n)
}
`

// generateParsers returns a package of functions that read a length, perhaps guard it, compute with it and use it.
func generateParsers(seed uint64, count int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	text.WriteString(parserPrelude)
	for i := range count {
		text.WriteString(generateParser(random, i))
	}
	return text.String()
}

func generateParser(random *rand.Rand, id int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	small := func() string { return fmt.Sprint(2 + random.IntN(30)) }
	read := pick("b[1]", "int8(b[0])", "binary.BigEndian.Uint16(b)", "binary.LittleEndian.Uint16(b[2:])",
		"int16(b[0])<<8 | int16(b[3])", "binary.BigEndian.Uint32(b)", "int32(binary.LittleEndian.Uint32(b[4:]))",
		"binary.BigEndian.Uint64(b)", "int(binary.BigEndian.Uint64(b))",
		"int(cut(b))", "int(split(b))", "int(line(b))", "int(peeked(b))", "int(gathered(b))")
	guard := pick("", "", "n > 100", "n < "+small(), "n&1 == 1", "n%3 != 0", "n == 0", "b[5] != "+small(), "n>>2 == "+small(),
		"b[6] > b[7]", "int(n) > len(b)")
	sum := pick("n + "+small(), "n - "+small(), "n * "+small(), "n << 2", "n + n", "n*4 + 8", "n & 0x3f", "(n + 3) &^ 3")
	check := pick("", "int(end) > len(b)", "int(end) > len(b)", "uint64(end) > uint64(len(b))", "end < n",
		"end < 8 || int(end) > len(b)", "end > 100")
	use := pick("total += len(b[8:end])", "total += len(b[:end])", "total += int(b[end])", "total += table[end]",
		"total += len(make([]byte, end))", "total += len(make([]byte, n))", "total += len(b) / int(end)", "total += 1 << end",
		"b = b[end:]\ncontinue")

	switch id % 50 { // chance alone seldom gives a huge allocation or an endless loop
	case 0:
		read, sum, use = "binary.BigEndian.Uint32(b)", "n - "+small(), "total += len(make([]byte, end))"
		check = ""
	case 1:
		read, sum, use = "binary.BigEndian.Uint16(b)", "n + "+small(), "b = b[end:]\ncontinue"
	}

	next := "b = b[8:]\n"
	if readsText := strings.HasSuffix(read, "(b))") && !strings.Contains(read, "binary"); readsText {
		// These look at all of a long input, so one round must do.
		next, use = "break\n", strings.Replace(use, "continue", "break", 1)
	}
	leave := func(condition string) string {
		if condition == "" {
			return ""
		}
		return "if " + condition + " {\nreturn 0\n}\n"
	}
	rest := "end := " + sum + sumMark + "\n_ = end\n" + leave(check) + use + "\n"
	helper := ""
	if isInLoop := strings.HasPrefix(use, "b = "); !isInLoop && random.IntN(3) == 0 {
		helper = fmt.Sprintf("\nfunc use%d(b []byte, n %s) (total int) {\n%sreturn total\n}\n", id, typeOfRead(read), rest)
		rest = fmt.Sprintf("total += use%d(b, n)\n", id)
	}
	return fmt.Sprintf("\nfunc Parse%d(b []byte) (total int) {\nfor len(b) >= 8 {%s\nn := %s\n%s%s%s}\nreturn total\n}\n%s",
		id, roundMark, read, leave(guard), rest, next, helper)
}

func typeOfRead(read string) string {
	if strings.HasPrefix(read, "int") {
		return read[:strings.Index(read, "(")]
	}
	if _, width, ok := strings.Cut(read, ".Uint"); ok {
		return "uint" + width[:len("16")]
	}
	return "byte"
}
