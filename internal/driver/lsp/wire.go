package lsp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A wire carries framed messages. The library's own stream ends at the first malformed one.
type wire struct {
	in *bufio.Reader

	mu  sync.Mutex
	out io.Writer
}

// contentLength matches anywhere in a line, which finds the next header behind a body that had none.
var contentLength = regexp.MustCompile(`(?i)content-length:\s*(\d+)\s*$`)

var errNoLength = jsonrpc2.NewError(jsonrpc2.ParseError, "the header has no valid Content-Length")

// read returns the next message. It can go on after a *jsonrpc2.Error.
func (w *wire) read() (jsonrpc2.Message, error) {
	length := int64(-1)
	for hasHeader := false; ; {
		line, err := w.in.ReadBytes('\n')
		if err != nil {
			return nil, err
		}
		if match := contentLength.FindSubmatch(line); match != nil {
			if length, err = strconv.ParseInt(string(match[1]), 10, 32); err != nil {
				length = -1
			}
		}
		isBlank := len(bytes.TrimSpace(line)) == 0
		if isBlank && hasHeader {
			break
		}
		hasHeader = hasHeader || !isBlank
	}
	if length < 0 {
		return nil, errNoLength
	}
	var body bytes.Buffer // it grows with what arrives, not with what is announced
	if _, err := io.CopyN(&body, w.in, length); err != nil {
		return nil, err
	}
	message, err := jsonrpc2.DecodeMessage(body.Bytes())
	if _, isCoded := errors.AsType[*jsonrpc2.Error](err); err != nil && !isCoded {
		err = jsonrpc2.NewError(jsonrpc2.ParseError, err.Error())
	}
	return message, err
}

// write ignores a closed output, since the end of the input follows.
func (w *wire) write(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	w.mu.Lock()
	defer w.mu.Unlock()
	_, _ = fmt.Fprintf(w.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (w *wire) fail(id jsonrpc2.ID, err error) { w.write(jsonrpc2.NewResponse(id, nil, err)) }

func reply[Result any](w *wire, id jsonrpc2.ID, result Result) {
	encoded, err := protocol.Marshal(result)
	w.write(jsonrpc2.NewResponse(id, encoded, err))
}

func notify[Params any](w *wire, method string, params Params) {
	encoded, err := protocol.Marshal(params)
	if err != nil {
		w.log(protocol.MessageTypeError, "cannot send "+method+": "+err.Error())
		return
	}
	w.write(jsonrpc2.NewNotification(method, encoded))
}

func (w *wire) log(level protocol.MessageType, text string) {
	notify(w, protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: level, Message: valid(text)})
}

func (w *wire) show(text string) {
	notify(w, protocol.MethodWindowShowMessage,
		&protocol.ShowMessageParams{Type: protocol.MessageTypeError, Message: valid("bitlint: " + text)})
}

// valid keeps the bytes of a damaged file from making a whole message unsendable.
func valid(text string) string { return strings.ToValidUTF8(text, "\ufffd") }

func decode[Params any](raw jsonrpc2.RawMessage) (*Params, error) {
	params := new(Params)
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, valid(err.Error()))
	}
	return params, nil
}
