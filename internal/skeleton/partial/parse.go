package partial

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// After an error, go/parser may end a function early or run it into the next one, and it does not say
// which declarations came out right. So each is parsed alone, and those that fail are blanked out.

// A File is what parses of a source file.
type File struct {
	Name    string
	Content []byte
	// Syntax is nil if nothing does.
	Syntax *ast.File

	gaps []source.Gap
	// lost lists the names that the gaps may declare.
	lost []string
}

// Parse returns the declarations of a file that are well formed, and the errors of the others.
func Parse(fset *token.FileSet, name string, content []byte) (*File, error) {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	syntax, err := parser.ParseFile(fset, name, content, mode)
	if err == nil {
		return &File{Name: name, Content: content, Syntax: syntax}, nil
	}
	fset.RemoveFile(fset.File(syntax.FileStart))
	rest, broken := bytes.Clone(content), slices.DeleteFunc(split(content), func(c chunk) bool { return parses(c.text()) })
	f := &File{Name: name, Content: content}
	for _, c := range broken {
		if c.body > 0 && parses(content[c.start:c.body]) {
			blank(rest[c.body:c.end])
		} else {
			blank(rest[c.start:c.end])
			f.lost = append(f.lost, c.declares()...)
		}
	}
	syntax, stillWrong := parser.ParseFile(fset, name, rest, mode)
	tokens := fset.File(syntax.FileStart)
	if stillWrong != nil {
		fset.RemoveFile(tokens)
		return Unread(name, content), err
	}
	f.Syntax = syntax
	for _, c := range broken {
		gap := source.Gap{Name: c.name(), From: tokens.Pos(c.start), To: tokens.Pos(c.end), InTest: isTest(name), Mentions: words(c.text())}
		f.gaps = append(f.gaps, gap)
	}
	return f, err
}

// Unread returns a file that is left out as a whole.
func Unread(name string, content []byte) *File {
	gap := source.Gap{Name: filepath.Base(name), InTest: isTest(name), Mentions: words(content)}
	f := &File{Name: name, Content: content, gaps: []source.Gap{gap}}
	for _, c := range split(content) {
		f.lost = append(f.lost, c.declares()...)
	}
	return f
}

func isTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

func parses(declarations []byte) bool {
	text := slices.Concat([]byte("package p;"), declarations)
	_, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	return err == nil
}

// blank keeps every offset and line.
func blank(text []byte) {
	for i, b := range text {
		if b != '\n' {
			text[i] = ' '
		}
	}
}

// A chunk runs from a keyword that starts a line and a declaration to the comments above the next.
type chunk struct {
	content    []byte
	keyword    token.Token
	start, end int
	// body is where that of a function opens, or 0.
	body int
}

func (c chunk) text() []byte { return c.content[c.start:c.end] }

func split(content []byte) (chunks []chunk) {
	tokens := token.NewFileSet().AddFile("", -1, len(content))
	var s scanner.Scanner
	s.Init(tokens, content, nil, scanner.ScanComments)
	// comments is where those that follow the last token start, or -1.
	comments, previous := -1, token.ILLEGAL
	for {
		errorsBefore := s.ErrorCount
		pos, tok, literal := s.Scan()
		at, last := tokens.Offset(pos), len(chunks)-1
		if tok == token.COMMENT && s.ErrorCount == errorsBefore || tok == token.SEMICOLON && literal == "\n" {
			if comments < 0 && tok == token.COMMENT {
				comments = at
			}
			continue
		}
		isKeyword := tok == token.FUNC || tok == token.TYPE || tok == token.VAR || tok == token.CONST || tok == token.IMPORT
		isOpenComment := tok == token.COMMENT && strings.HasPrefix(literal, "/*") && !strings.HasSuffix(literal, "*/")
		startsChunk := (isKeyword || isOpenComment) && at > 0 && content[at-1] == '\n'
		if last >= 0 && (startsChunk || tok == token.EOF) {
			if comments < 0 {
				comments = at
			}
			chunks[last].end = len(bytes.TrimRight(content[:comments], " \t\r\n"))
		}
		opensBlock := tok == token.LBRACE && previous != token.STRUCT && previous != token.INTERFACE
		switch {
		case tok == token.EOF:
			return chunks
		case startsChunk:
			chunks = append(chunks, chunk{content: content, keyword: tok, start: at})
		case opensBlock && last >= 0 && chunks[last].keyword == token.FUNC && chunks[last].body == 0:
			chunks[last].body = at
		}
		comments, previous = -1, tok
	}
}

const wordPattern = `[\pL_][\pL\pN_]*`

var (
	word = regexp.MustCompile(wordPattern)
	// firstName captures the type of a receiver, if there is one, and the name that a declaration starts with.
	firstName = regexp.MustCompile(`^\w+\s*(?:\((?:` + wordPattern + ` +)?\*?(` + wordPattern + `)[^)\n]*\) *)?\(?\s*(` + wordPattern + `)`)
	lineStart = regexp.MustCompile(`(?m)^\s*(` + wordPattern + `)`)
)

func words(text []byte) []string { return word.FindAllString(string(text), -1) }

func (c chunk) name() string {
	switch match := firstName.FindSubmatch(c.text()); {
	case c.keyword == token.IMPORT:
		return "an import"
	case match == nil:
		return "a declaration"
	default:
		return strings.TrimPrefix(string(match[1])+"."+string(match[2]), ".")
	}
}

// declares may list too many names.
func (c chunk) declares() (names []string) {
	if match := firstName.FindSubmatch(c.text()); match != nil {
		names = append(names, string(match[2]))
	}
	if isGroup := bytes.HasPrefix(bytes.TrimSpace(c.text()[len(word.Find(c.text())):]), []byte("(")); isGroup && c.keyword != token.FUNC {
		for _, match := range lineStart.FindAllSubmatch(c.text(), -1) {
			names = append(names, string(match[1]))
		}
	}
	return names
}
