// Package lsp is a language server: findings as you type, hover and quick fixes.
package lsp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/bitlint/bitlint/internal/driver/standalone"
)

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

// A server reads messages in order. One goroutine analyses, and each request that waits for it has its own.
type server struct {
	*wire
	*workspace
	version string
	phase   phase
	// client holds what the editor has said that it can take.
	client struct{ markdown, versionedEdits bool }
	// waiting holds, by jsonrpc2.ID, what cancels each request that has no answer yet.
	waiting  sync.Map
	requests sync.WaitGroup
}

// Serve returns when the client says exit, or closes the input. It fails unless a shutdown came first.
func Serve(in io.Reader, out io.Writer, d standalone.Driver, version string) error {
	w := &wire{in: bufio.NewReader(in), out: out}
	s := &server{wire: w, workspace: newWorkspace(), version: version}
	go newAnalyst(s.workspace, w, d).run()
	defer s.requests.Wait()
	defer s.close()
	for {
		message, err := s.read()
		if _, isMalformed := errors.AsType[*jsonrpc2.Error](err); isMalformed {
			s.fail(jsonrpc2.ID{}, err)
			continue
		}
		switch message := message.(type) {
		case *jsonrpc2.Call:
			if err := s.call(message); err != nil {
				s.fail(message.ID(), err)
			}
		case *jsonrpc2.Notification:
			if message.Method() == protocol.MethodExit {
				return s.ending(io.EOF)
			}
			if err := s.notification(message); err != nil {
				s.log(protocol.MessageTypeError, message.Method()+": "+err.Error())
			}
		case nil:
			return s.ending(err)
		}
	}
}

// ErrNoShutdown says that the client left without asking.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

func (s *server) ending(cause error) error {
	switch {
	case s.phase == shutDown:
		return nil
	case errors.Is(cause, io.EOF):
		return ErrNoShutdown
	}
	return cause
}

// call answers a request, now or later, unless it returns an error.
func (s *server) call(call *jsonrpc2.Call) error {
	switch method := call.Method(); {
	case s.phase == starting && method == protocol.MethodInitialize:
		return s.initialize(call)
	case s.phase == starting:
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "initialize comes first")
	case s.phase == shutDown || method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, method+" comes too late")
	case method == protocol.MethodShutdown:
		s.phase = shutDown
		s.close()
		s.requests.Wait()
		s.write(jsonrpc2.NewResponse(call.ID(), jsonrpc2.RawMessage("null"), nil))
		return nil
	case method == protocol.MethodTextDocumentHover:
		return answer(s, call, func(p *protocol.HoverParams) uri.URI { return p.TextDocument.URI }, s.hover)
	case method == protocol.MethodTextDocumentCodeAction:
		return answer(s, call, func(p *protocol.CodeActionParams) uri.URI { return p.TextDocument.URI }, s.actions)
	default:
		return jsonrpc2.NewError(jsonrpc2.MethodNotFound, "bitlint does not serve "+method)
	}
}

func (s *server) initialize(call *jsonrpc2.Call) error {
	// Only these are read, so that an editor's quirks elsewhere do no harm.
	params, err := decode[struct {
		Capabilities struct {
			TextDocument struct {
				Hover protocol.HoverClientCapabilities `json:"hover"`
			} `json:"textDocument"`
			Workspace struct {
				WorkspaceEdit struct {
					DocumentChanges bool `json:"documentChanges"`
				} `json:"workspaceEdit"`
			} `json:"workspace"`
		} `json:"capabilities"`
	}](call.Params())
	if err != nil {
		return err
	}
	s.phase = running
	s.client.markdown = slices.Contains(params.Capabilities.TextDocument.Hover.ContentFormat, protocol.MarkupKindMarkdown)
	s.client.versionedEdits = params.Capabilities.Workspace.WorkspaceEdit.DocumentChanges
	reply(s.wire, call.ID(), &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "bitlint", Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: protocol.PositionEncodingKindUTF16,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: protocol.Boolean(true),
			},
			HoverProvider: protocol.Boolean(true),
			CodeActionProvider: &protocol.CodeActionOptions{
				CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix},
			},
		},
	})
	return nil
}

// answer replies once the document's present text is analysed. respond gets nil for one that is not open.
func answer[Params, Result any](
	s *server, call *jsonrpc2.Call, subject func(*Params) uri.URI, respond func(*Params, *revision) Result,
) error {
	params, err := decode[Params](call.Params())
	if err != nil {
		return err
	}
	r := s.current(subject(params))
	if r == nil {
		reply(s.wire, call.ID(), respond(params, nil))
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.waiting.Store(call.ID(), cancel)
	s.requests.Go(func() {
		defer s.waiting.Delete(call.ID())
		defer cancel()
		defer s.survive(func(err error) { s.fail(call.ID(), err) })
		if err := r.await(ctx); err != nil {
			s.fail(call.ID(), err)
		} else {
			reply(s.wire, call.ID(), respond(params, r))
		}
	})
	return nil
}

func (s *server) notification(n *jsonrpc2.Notification) error {
	if s.phase != running {
		return nil
	}
	switch n.Method() {
	case protocol.MethodTextDocumentDidOpen:
		return handle(n, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return handle(n, s.didChange)
	case protocol.MethodTextDocumentDidClose:
		return handle(n, s.didClose)
	case protocol.MethodCancelRequest:
		return handle(n, s.cancel)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.refresh()
	}
	return nil
}

func handle[Params any](n *jsonrpc2.Notification, handler func(*Params) error) error {
	params, err := decode[Params](n.Params())
	if err != nil {
		return err
	}
	return handler(params)
}

func (s *server) cancel(params *protocol.CancelParams) error {
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(given))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(given))
	}
	if cancel, ok := s.waiting.Load(id); ok {
		cancel.(context.CancelFunc)()
	}
	return nil
}

// survive, when it is deferred, keeps a fault of the analyzer from ending the editor's server.
func (w *wire) survive(report func(error)) {
	if cause := recover(); cause != nil {
		w.log(protocol.MessageTypeError, fmt.Sprintf("%v\n%s", cause, debug.Stack()))
		report(jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause))
	}
}
