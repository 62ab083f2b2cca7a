package lsp

import (
	"go/scanner"
	"go/token"
	"math"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/bitlint/bitlint/internal/checks"
)

// actions offers the quick fixes of the findings on the lines of a range.
func (s *server) actions(params *protocol.CodeActionParams, file *revision) []protocol.CodeAction {
	actions := []protocol.CodeAction{}
	only := params.Context.Only
	if file == nil || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return actions
	}
	for _, m := range file.result.Load().marks {
		isApart := m.Range.End.Line < params.Range.Start.Line || params.Range.End.Line < m.Range.Start.Line
		if isApart || m.finding == nil || m.finding.Check == checks.Directive {
			continue
		}
		if fix := m.finding.Fix; fix != nil {
			var edits []protocol.TextEdit
			for _, e := range fix.Edits {
				edits = append(edits, protocol.TextEdit{Range: file.span(e.Start.Offset, e.End.Offset), NewText: e.Text})
			}
			action := s.action(fix.Title, m, file, edits...)
			action.IsPreferred = new(true)
			actions = append(actions, action)
		}
		name := m.finding.Check.Name
		actions = append(actions, s.action("Ignore this "+name+" finding", m, file, file.ignore(name, m.Range.Start)))
	}
	return actions
}

func (s *server) action(title string, m mark, file *revision, edits ...protocol.TextEdit) protocol.CodeAction {
	edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{file.uri: edits}}
	// With a version, the editor refuses the edit once the text has moved on.
	if s.client.versionedEdits {
		change := &protocol.TextDocumentEdit{}
		change.TextDocument.URI, change.TextDocument.Version = file.uri, &file.version
		for _, e := range edits {
			change.Edits = append(change.Edits, &e)
		}
		edit = &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{change}}
	}
	return protocol.CodeAction{
		Title: title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{m.Diagnostic}, Edit: edit,
	}
}

// ignore adds a directive to the line where a finding starts: at its end, unless a string or a comment goes on there.
func (t text) ignore(check string, start protocol.Position) protocol.TextEdit {
	directive := "bitlint:ignore " + check + " TODO: say why"
	from, end := t.offset(start), t.offset(protocol.Position{Line: start.Line, Character: math.MaxUint32})
	if endsInsideToken(t.content[from:end]) {
		return protocol.TextEdit{Range: t.span(from, from), NewText: " /*" + directive + "*/ "}
	}
	return protocol.TextEdit{Range: t.span(end, end), NewText: " //" + directive}
}

// endsInsideToken takes the rest of a line that compiles, where the only fault can be a token that is cut off.
func endsInsideToken(code string) bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for {
		if _, kind, _ := s.Scan(); kind == token.EOF {
			return s.ErrorCount > 0
		}
	}
}
