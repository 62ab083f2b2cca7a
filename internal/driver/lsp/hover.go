package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/bitlint/bitlint/internal/output/explain"
)

// hover returns nil where there is no integer or boolean expression.
func (s *server) hover(params *protocol.HoverParams, file *revision) (hover *protocol.Hover) {
	if file == nil {
		return nil
	}
	file.result.Load().facts.ask(file.path, func(explained *explain.File) {
		known, ok := explained.Hover(file.place(file.offset(params.Position)))
		if !ok {
			return
		}
		content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: valid(known.Text)}
		if s.client.markdown {
			// Every line is indented by more than a fence may be, so the user's code cannot end the block.
			content.Kind, content.Value = protocol.MarkupKindMarkdown, "```text\n"+content.Value+"\n```"
		}
		hover = &protocol.Hover{Contents: content, Range: new(file.between(known.Start, known.End))}
	})
	return hover
}
