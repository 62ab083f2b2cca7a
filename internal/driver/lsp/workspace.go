package lsp

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A document is an open file. Its uri is spelled as the editor spells it, and key as the library does.
type document struct {
	uri, key uri.URI
	path     string
}

// A revision is an open file with one text.
type revision struct {
	document
	version int32
	text

	// result is set before analysed is closed, and again when another file changes what this one means.
	result             atomic.Pointer[result]
	analysed, replaced chan struct{}
}

var (
	errModified  = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesContentModified), "the file has changed")
	errCancelled = jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestCancelled), "the request was cancelled")
)

func (r *revision) await(ctx context.Context) error {
	select {
	case <-r.analysed:
	case <-r.replaced:
	case <-ctx.Done():
		return errCancelled
	}
	if r.result.Load() == nil {
		return errModified
	}
	return nil
}

// A workspace holds the open files, and tells the analyst of each change.
type workspace struct {
	mu sync.Mutex
	// open has the file that was last touched first.
	open []*revision
	// changed is closed and replaced at each change, and is nil after the end.
	changed chan struct{}
}

func newWorkspace() *workspace { return &workspace{changed: make(chan struct{})} }

// snapshot returns the open files, and a channel that is closed once they are out of date.
func (w *workspace) snapshot() ([]*revision, <-chan struct{}) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.open), w.changed
}

// ifCurrent runs publish unless a file has changed since a snapshot, and lets none change meanwhile.
func (w *workspace) ifCurrent(changed <-chan struct{}, publish func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.changed == changed {
		publish()
	}
}

func (w *workspace) current(name uri.URI) *revision {
	open, _ := w.snapshot()
	if at := slices.IndexFunc(open, func(r *revision) bool { return r.key == name }); at >= 0 {
		return open[at]
	}
	return nil
}

// replace takes a file out, and puts its successors in.
func (w *workspace) replace(name uri.URI, successors ...*revision) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.open = slices.Insert(slices.DeleteFunc(w.open, func(r *revision) bool {
		if r.key == name {
			close(r.replaced)
		}
		return r.key == name
	}), 0, successors...)
	close(w.changed)
	w.changed = make(chan struct{})
}

// refresh has the files looked at again, after a change on disk.
func (w *workspace) refresh() { w.replace("") }

func (w *workspace) close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, r := range w.open {
		close(r.replaced)
	}
	if w.changed != nil {
		close(w.changed)
	}
	w.open, w.changed = nil, nil
}

func (w *workspace) put(d document, version int32, content text) {
	w.replace(d.key, &revision{
		document: d, version: version, text: content,
		analysed: make(chan struct{}), replaced: make(chan struct{}),
	})
}

type didOpenParams struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version int32  `json:"version"`
		Text    string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(params *didOpenParams) error {
	item := params.TextDocument
	key, err := uri.Parse(item.URI)
	if err == nil && key.IsFile() && filepath.Ext(key.FsPath()) == ".go" {
		s.put(document{uri.URI(item.URI), key, filepath.Clean(key.FsPath())}, item.Version, newText(item.Text))
	}
	return err
}

// didChange also takes ranges, though the server asks for whole texts.
func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) error {
	r := s.current(params.TextDocument.URI)
	if r == nil {
		return nil
	}
	content := r.text
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			content = newText(change.Text)
		case *protocol.TextDocumentContentChangePartial:
			start, end := content.offset(change.Range.Start), content.offset(change.Range.End)
			if end < start {
				return errors.New("a range ends before it starts")
			}
			content = newText(content.content[:start] + change.Text + content.content[end:])
		}
	}
	s.put(r.document, params.TextDocument.Version, content)
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	if r := s.current(params.TextDocument.URI); r != nil {
		s.replace(r.key)
		notify(s.wire, protocol.MethodTextDocumentPublishDiagnostics,
			&protocol.PublishDiagnosticsParams{URI: r.uri, Diagnostics: []protocol.Diagnostic{}})
	}
	return nil
}
