package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/bitlint/bitlint/internal/files/atomicfile"
	"github.com/bitlint/bitlint/internal/files/textfile"
	"github.com/bitlint/bitlint/internal/output/report"
)

// version is the format that is written, and the newest that can be read.
const version = 1

type document struct {
	Version  int     `json:"version"`
	Findings []entry `json:"findings"`
}

// Write saves the baseline, whole or not at all.
func (b *Baseline) Write(name string) error {
	var content bytes.Buffer
	encoder := report.NewEncoder(&content)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(document{version, b.entries()}); err != nil {
		return err
	}
	return atomicfile.Write(name, content.Bytes())
}

// Read opens a baseline file.
func Read(name string) (*Baseline, error) {
	content, err := os.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read the baseline: %w", err)
	}
	content = textfile.AsUTF8(content)
	if line := conflictLine(content); line > 0 {
		return nil, fmt.Errorf("baseline %s: it has a merge conflict on line %d; -write-baseline resolves it", name, line)
	}
	b, err := parse(content)
	if err != nil {
		return nil, fmt.Errorf("baseline %s: %w", name, err)
	}
	return b, nil
}

// ReadForUpdate opens a file that is about to be replaced. It may be missing, empty
// or a baseline in a merge conflict. Anything else is an error, since it would be lost.
func ReadForUpdate(name string) (*Baseline, error) {
	b, err := readForUpdate(name)
	if err != nil {
		return nil, fmt.Errorf("cannot write the baseline to %s: %w", name, err)
	}
	return b, nil
}

func readForUpdate(name string) (*Baseline, error) {
	if strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "...") {
		return nil, errors.New("that names Go code; give the baseline's own name, as in -write-baseline=.bitlint.json")
	}
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return new(Baseline), nil
	case err == nil && !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	}
	content, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if content = textfile.AsUTF8(content); len(bytes.TrimSpace(content)) == 0 {
		return new(Baseline), nil
	}
	read := parse
	if conflictLine(content) > 0 {
		read = parseConflict
	}
	b, err := read(content)
	if err != nil {
		return nil, fmt.Errorf("only a baseline or an empty file is replaced, and %w", err)
	}
	return b, nil
}

func parse(content []byte) (*Baseline, error) {
	// The version comes first, since a newer format may not fit the rest.
	var header struct {
		Version int `json:"version"`
	}
	if err := decode(content, &header); err != nil {
		return nil, err
	}
	switch {
	case header.Version > version:
		return nil, fmt.Errorf("its format, version %d, is newer than this bitlint reads (version %d); upgrade bitlint",
			header.Version, version)
	case header.Version < 1:
		return nil, errors.New(`it is not a bitlint baseline: it has no valid "version"`)
	}
	var doc document
	if err := decode(content, &doc); err != nil {
		return nil, err
	}
	if doc.Findings == nil {
		return nil, errors.New(`it is damaged: it has no "findings"`)
	}
	b := &Baseline{counts: map[identity]int{}}
	for i, e := range doc.Findings {
		if e.File == "" || e.Check == "" || e.Code == "" || e.Count < 1 {
			return nil, fmt.Errorf("it is damaged: finding %d needs a file, a check, its code and a count of at least 1", i+1)
		}
		b.counts[e.identity] += e.Count
	}
	return b, nil
}

func decode[T any](content []byte, into *T) error {
	if !utf8.Valid(content) {
		return errors.New("it is damaged: it is not UTF-8 text")
	}
	err := json.Unmarshal(content, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("it is damaged: invalid JSON on line %d: %w",
			1+bytes.Count(content[:syntax.Offset], []byte("\n")), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("it is damaged: unexpected JSON %s on line %d", mismatch.Value,
			1+bytes.Count(content[:mismatch.Offset], []byte("\n")))
	}
	return err
}
