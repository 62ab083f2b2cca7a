package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/exclude"
	"github.com/bitlint/bitlint/internal/files/textfile"
)

// A fault is what is wrong with a line of the file.
type fault struct {
	line    int
	message string
}

// A text is a string of the file, with its line.
type text struct {
	line  int
	value string
}

const keys = "the keys are checks, conv-skip, exclude, tags, baseline and fail-on"

// parse reads a file that lies in dir. It goes by the syntax tree, since decoded values have lost their lines.
func parse(content []byte, dir string) (Config, *fault) {
	content = textfile.AsUTF8(content)
	if err := toml.Unmarshal(content, &map[string]any{}); err != nil {
		f := &fault{1, strings.TrimPrefix(err.Error(), "toml: ")}
		if placed, ok := errors.AsType[*toml.DecodeError](err); ok {
			f.line, _ = placed.Position()
		}
		return Config{}, f
	}
	r := reader{Config: defaults(), dir: dir}
	for r.parser.Reset(content); r.parser.NextExpression(); {
		if f := r.read(r.parser.Expression()); f != nil {
			return Config{}, f
		}
	}
	return r.Config, nil
}

type reader struct {
	Config
	dir    string
	parser unstable.Parser
}

func (r *reader) textOf(node *unstable.Node) text {
	return text{r.parser.Shape(node.Raw).Start.Line, string(node.Data)}
}

func (r *reader) read(expression *unstable.Node) *fault {
	var key text
	for parts := expression.Key(); parts.Next(); {
		part := r.textOf(parts.Node())
		key = text{part.line, strings.TrimPrefix(key.value+"."+part.value, ".")}
	}
	if expression.Kind != unstable.KeyValue {
		return &fault{key.line, fmt.Sprintf("unknown table [%s]; %s, outside any table", key.value, keys)}
	}
	switch value := expression.Value(); key.value {
	case "checks":
		return r.readChecks(key, value)
	case "conv-skip":
		return r.readList(key, value, `["sign", "length"]`, r.addSkippedKind)
	case "exclude":
		return r.readList(key, value, `["third_party/**"]`, r.addGlob)
	case "tags":
		return r.readList(key, value, `["integration"]`, r.addTag)
	case "baseline":
		return r.readString(key, value, `".bitlint.json"`, r.setBaseline)
	case "fail-on":
		return r.readString(key, value, `"error"`, r.setFailOn)
	}
	return &fault{key.line, fmt.Sprintf("unknown key %q; %s", key.value, keys)}
}

func (r *reader) readString(key text, value *unstable.Node, example string, use func(string) error) *fault {
	if value.Kind != unstable.String {
		return &fault{key.line, fmt.Sprintf("%s takes a string, such as %s", key.value, example)}
	}
	item := r.textOf(value)
	if err := use(item.value); err != nil {
		return &fault{item.line, key.value + ": " + err.Error()}
	}
	return nil
}

func (r *reader) readList(key text, value *unstable.Node, example string, use func(string) error) *fault {
	wrongType := &fault{key.line, fmt.Sprintf("%s takes a list of strings, such as %s", key.value, example)}
	if value.Kind != unstable.Array {
		return wrongType
	}
	for items := value.Children(); items.Next(); {
		if items.Node().Kind != unstable.String {
			return wrongType
		}
		if f := r.readString(key, items.Node(), example, use); f != nil {
			return f
		}
	}
	return nil
}

func (r *reader) readChecks(key text, value *unstable.Node) *fault {
	var names []string
	f := r.readList(key, value, `["default", "conv"]`, func(name string) error {
		names = append(names, name)
		_, err := checks.Parse(name + ",all") // only the whole list must leave a check to run
		return err
	})
	if f != nil {
		return f
	}
	var err error
	if r.Checks, err = checks.Parse(strings.Join(names, ",")); err != nil {
		return &fault{key.line, "checks: " + err.Error()}
	}
	return nil
}

func (r *reader) addSkippedKind(kind string) error {
	return r.ConvSkip.Set(r.ConvSkip.String() + "," + kind)
}

func (r *reader) addGlob(pattern string) error {
	glob, err := exclude.Parse(r.dir, pattern)
	r.Exclude = append(r.Exclude, glob)
	return err
}

func (r *reader) addTag(tag string) error {
	if tag == "" || strings.ContainsAny(tag, ", \t\r\n\x00'\"!") {
		return fmt.Errorf("%q is not one build tag", tag)
	}
	r.Tags = strings.TrimPrefix(r.Tags+","+tag, ",")
	return nil
}

func (r *reader) setBaseline(name string) error {
	if name == "" {
		return errors.New("it needs a file name")
	}
	if r.Baseline = filepath.FromSlash(name); !filepath.IsAbs(r.Baseline) {
		r.Baseline = filepath.Join(r.dir, r.Baseline)
	}
	return nil
}

func (r *reader) setFailOn(name string) (err error) {
	r.FailOn, err = ParseThreshold(name)
	return err
}
