package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/tools/txtar"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/standalone"
)

// A client is an editor with a server of its own.
type client struct {
	testing.TB
	wire
	dir      string
	texts    map[string]string
	versions map[string]int32
	// unread holds what has arrived and was not asked for yet.
	unread   []jsonrpc2.Message
	incoming chan jsonrpc2.Message
	ended    chan error
	lastID   int64
}

func connect(t testing.TB, dir string, store *cache.Cache) *client {
	fromClient, toServer, err := os.Pipe()
	must(t, err)
	fromServer, toClient, err := os.Pipe()
	must(t, err)
	c := &client{
		TB: t, wire: wire{in: bufio.NewReader(fromServer), out: toServer}, dir: dir,
		texts: map[string]string{}, versions: map[string]int32{},
		incoming: make(chan jsonrpc2.Message, 1000), ended: make(chan error, 1),
	}
	go func() {
		c.ended <- errors.Join(Serve(fromClient, toClient, standalone.Driver{Dir: dir, Cache: store}, "test"), toClient.Close())
	}()
	go func() {
		defer close(c.incoming)
		for message, err := c.read(); err == nil; message, err = c.read() {
			c.incoming <- message
		}
	}()
	t.Cleanup(func() { must(t, toServer.Close()) })
	return c
}

// start writes the files of an archive into a module, and initializes a server.
func start(t testing.TB, archive string) *client {
	c := connect(t, filepath.Join(t.TempDir(), "a @+é"), nil)
	for _, file := range txtar.Parse([]byte("-- go.mod --\nmodule m\ngo 1.26\n" + archive)).Files {
		c.save(file.Name, string(file.Data))
	}
	c.initialize()
	return c
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *client) initialize() {
	must(c, c.response(c.request("initialize", `{"capabilities":{}}`)).Err())
}

func (c *client) save(name, content string) {
	path := filepath.Join(c.dir, name)
	must(c, os.MkdirAll(filepath.Dir(path), 0o777))
	must(c, os.WriteFile(path, []byte(content), 0o666))
}

// uriOf escapes less than the library does, as some editors do.
func (c *client) uriOf(name string) string {
	return strings.NewReplacer("%40", "@", "%2B", "+").Replace(string(uri.File(filepath.Join(c.dir, name))))
}

func (c *client) document(name string) string {
	return fmt.Sprintf(`"textDocument":{"uri":%q,"version":%d}`, c.uriOf(name), c.versions[name])
}

func (c *client) tell(method, params string) {
	c.write(jsonrpc2.NewNotification(method, jsonrpc2.RawMessage(params)))
}

func (c *client) request(method, params string) jsonrpc2.ID {
	c.lastID++
	id := jsonrpc2.NewNumberID(c.lastID)
	c.write(jsonrpc2.NewCall(id, method, jsonrpc2.RawMessage(params)))
	return id
}

func (c *client) open(name string) {
	content, err := os.ReadFile(filepath.Join(c.dir, name))
	must(c, err)
	c.edit(name, string(content))
}

// edit opens the file if need be.
func (c *client) edit(name, content string) {
	quoted, err := json.Marshal(content)
	must(c, err)
	c.texts[name] = content
	if c.versions[name]++; c.versions[name] == 1 {
		c.tell("textDocument/didOpen",
			fmt.Sprintf(`{"textDocument":{"uri":%q,"languageId":"go","version":1,"text":%s}}`, c.uriOf(name), quoted))
	} else {
		c.tell("textDocument/didChange", fmt.Sprintf(`{%s,"contentChanges":[{"text":%s}]}`, c.document(name), quoted))
	}
}

// next returns the first message that is wanted.
func (c *client) next(isWanted func(jsonrpc2.Message) bool) jsonrpc2.Message {
	c.Helper()
	for {
		if at := slices.IndexFunc(c.unread, isWanted); at >= 0 {
			message := c.unread[at]
			c.unread = slices.Delete(c.unread, at, at+1)
			return message
		}
		select {
		case message, ok := <-c.incoming:
			if !ok {
				c.Fatal("the server has ended")
			}
			c.unread = append(c.unread, message)
		case <-time.After(2 * time.Minute): // only so that a hang shows what came instead
			for _, message := range c.unread {
				c.Logf("%s", jsonrpc2.AppendMessage(nil, message))
			}
			c.Fatal("the message did not come")
		}
	}
}

func (c *client) response(id jsonrpc2.ID) *jsonrpc2.Response {
	c.Helper()
	return c.next(func(m jsonrpc2.Message) bool {
		response, ok := m.(*jsonrpc2.Response)
		return ok && response.ID() == id
	}).(*jsonrpc2.Response)
}

// notified waits for a notification that holds some texts.
func (c *client) notified(method string, parts ...string) jsonrpc2.RawMessage {
	c.Helper()
	return c.next(func(m jsonrpc2.Message) bool {
		n, ok := m.(*jsonrpc2.Notification)
		lacks := func(part string) bool { return !strings.Contains(string(n.Params()), part) }
		return ok && n.Method() == method && !slices.ContainsFunc(parts, lacks)
	}).(*jsonrpc2.Notification).Params()
}

func (c *client) diagnostics(name string) []protocol.Diagnostic {
	c.Helper()
	params, err := decode[protocol.PublishDiagnosticsParams](
		c.notified("textDocument/publishDiagnostics", `"`+c.uriOf(name)+`"`, fmt.Sprintf(`"version":%d,`, c.versions[name])))
	must(c, err)
	return params.Diagnostics
}

// expect waits for the marks of a file's present text, each given as "check: code".
func (c *client) expect(name string, want ...string) {
	c.Helper()
	var got []string
	content := newText(c.texts[name])
	for _, d := range c.diagnostics(name) {
		got = append(got, fmt.Sprintf("%s: %s", d.Code, content.content[content.offset(d.Range.Start):content.offset(d.Range.End)]))
	}
	if !slices.Equal(got, want) {
		c.Fatalf("%s has %q, want %q", name, got, want)
	}
}

// at returns the position where some code starts.
func (c *client) at(name, code string) string {
	p := newText(c.texts[name]).position(strings.Index(c.texts[name], code))
	return fmt.Sprintf(`{"line":%d,"character":%d}`, p.Line, p.Character)
}

func (c *client) askHover(name, code string) jsonrpc2.ID {
	return c.request("textDocument/hover", fmt.Sprintf(`{%s,"position":%s}`, c.document(name), c.at(name, code)))
}

func (c *client) hover(name, code string) string {
	c.Helper()
	response := c.response(c.askHover(name, code))
	must(c, response.Err())
	var hover struct{ Contents struct{ Value string } }
	must(c, json.Unmarshal(response.Result(), &hover))
	return hover.Contents.Value
}

// apply carries out the quick fix, at some code, whose title starts with a word.
func (c *client) apply(name, code, verb string) {
	c.Helper()
	params := fmt.Sprintf(`{%s,"range":{"start":%s,"end":%[2]s},"context":{"diagnostics":[]}}`, c.document(name), c.at(name, code))
	actions, err := decode[[]protocol.CodeAction](c.response(c.request("textDocument/codeAction", params)).Result())
	must(c, err)
	at := slices.IndexFunc(*actions, func(a protocol.CodeAction) bool { return strings.HasPrefix(a.Title, verb) })
	if at < 0 {
		c.Fatalf("no action starts with %s: %+v", verb, *actions)
	}
	old, content := newText(c.texts[name]), c.texts[name]
	for _, e := range slices.Backward((*actions)[at].Edit.Changes[uri.MustParse(c.uriOf(name))]) {
		content = content[:old.offset(e.Range.Start)] + e.NewText + content[old.offset(e.Range.End):]
	}
	c.edit(name, content)
}
