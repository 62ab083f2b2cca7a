package lsp

import (
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/explain"
)

// An analyst keeps the findings of the open files up to date. A change cancels the round that is under way.
type analyst struct {
	*workspace
	wire   *wire
	driver standalone.Driver
	// subjects holds the packages of the open files.
	subjects []*subject
	// told holds the last complaint about each file, which is not repeated.
	told map[string]string
}

// A subject is a package with its last analysis.
type subject struct {
	*standalone.Live
	tags string
	// checks and contents are what the analysis was made of. It has an outcome, an error, or both if the package builds in part.
	checks   kit.Set
	contents cache.Digest
	outcome  *standalone.Outcome
	err      error
	facts    *facts
}

// facts lets several goroutines ask about one analysis.
type facts struct {
	mu   sync.Mutex
	open func() *explain.Package
}

// A round looks at the files of one snapshot.
type round struct {
	*analyst
	overlay map[string][]byte
	changed <-chan struct{}
	// edited is the file that was touched last.
	edited  *revision
	started time.Time
	// confirmed holds the subjects whose listing is known to hold.
	confirmed map[*subject]bool
}

func newAnalyst(space *workspace, w *wire, d standalone.Driver) *analyst {
	return &analyst{workspace: space, wire: w, driver: d, told: map[string]string{}}
}

func (a *analyst) run() {
	for open, changed := a.snapshot(); changed != nil; open, changed = a.snapshot() {
		r := round{analyst: a, changed: changed, started: time.Now()}
		r.overlay, r.confirmed = map[string][]byte{}, map[*subject]bool{}
		for _, file := range open {
			r.overlay[file.path], r.edited = []byte(file.content), open[0]
		}
		for _, file := range open {
			if !r.isCancelled() {
				r.update(file)
			}
		}
		if !r.isCancelled() {
			a.subjects = slices.DeleteFunc(a.subjects, func(s *subject) bool { return !r.confirmed[s] })
		}
		if r.edited != nil {
			r.prepareHovers(r.edited)
		}
		<-changed
	}
}

func (r round) isCancelled() bool {
	select {
	case <-r.changed:
		return true
	default:
		return false
	}
}

// update publishes no marks for a file that cannot be analysed.
func (r round) update(file *revision) {
	found := &result{}
	defer r.ifCurrent(r.changed, func() { r.publish(file, found) })
	defer r.wire.survive(func(err error) { r.complain(file, err, true) })
	settings, known, err := settingsFor(file.path)
	if err != nil {
		r.complain(file, err, true)
		return
	}
	s, err := r.subjectOf(file, settings.Tags)
	if err == nil {
		err = r.analyse(s, settings.Chosen())
	}
	if r.isCancelled() {
		return
	}
	// Code that does not compile is for gopls to mark.
	if r.complain(file, err, errors.Is(err, exec.ErrNotFound)); s != nil && s.outcome != nil {
		*found = result{facts: s.facts}
		if !settings.Exclude.Holds(file.path) {
			found.add(file, s.outcome, settings, known, r.textOf)
		}
	}
}

// settingsFor reads them anew each time, which is quick. The baseline is nil if there is none.
func settingsFor(path string) (settings config.Config, known *baseline.Baseline, err error) {
	if settings, err = config.For(filepath.Dir(path)); err == nil && settings.Baseline != "" {
		known, err = baseline.Read(settings.Baseline)
	}
	return settings, known, err
}

func (r round) subjectOf(file *revision, tags string) (*subject, error) {
	if at := slices.IndexFunc(r.subjects, func(s *subject) bool { return s.Serves(file.path) }); at >= 0 {
		if s := r.subjects[at]; r.confirmed[s] || s.tags == tags && s.IsCurrent(r.overlay) {
			r.confirmed[s] = true
			return s, nil
		}
		r.subjects = slices.Delete(r.subjects, at, at+1)
	}
	live, err := r.load(file, tags)
	if err != nil {
		return nil, err
	}
	s := &subject{Live: live, tags: tags}
	r.subjects, r.confirmed[s] = append(r.subjects, s), true
	return s, nil
}

// quietTime is how long typing must pause before the other open packages are loaded again.
const quietTime = 500 * time.Millisecond

// load goes on through edits for a file that waits for its marks, since the next round needs the same.
// For any other it gives way to them.
func (r round) load(file *revision, tags string) (*standalone.Live, error) {
	query := load.Query{Dir: filepath.Dir(file.path), Tags: tags, Overlay: r.overlay}
	if file == r.edited || file.result.Load() == nil {
		return r.driver.Open(file.path, query, nil)
	}
	type loaded struct {
		*standalone.Live
		err error
	}
	done := make(chan loaded, 1)
	timer := time.AfterFunc(time.Until(r.started.Add(quietTime)), func() {
		defer r.wire.survive(func(err error) { done <- loaded{err: err} })
		live, err := r.driver.Open(file.path, query, r.changed)
		done <- loaded{live, err}
	})
	defer timer.Stop()
	select {
	case l := <-done:
		return l.Live, l.err
	case <-r.changed:
		return nil, errModified
	}
}

func (r round) analyse(s *subject, checks kit.Set) error {
	contents := s.Contents(r.overlay)
	if contents == s.contents && maps.Equal(checks, s.checks) {
		return s.err
	}
	outcome, pass, err := s.Analyse(r.overlay, lint.Options{Checks: checks, Cancelled: r.changed})
	if !r.isCancelled() {
		s.checks, s.contents, s.outcome, s.err = checks, contents, outcome, err
		s.facts = &facts{open: sync.OnceValue(func() *explain.Package { return explain.Open(pass) })}
	}
	return err
}

func (r round) textOf(path string) text {
	content, isOpen := r.overlay[path]
	if !isOpen {
		content, _ = os.ReadFile(path) // one that cannot be read is empty
	}
	return newText(string(content))
}

func (r round) complain(file *revision, err error, isUrgent bool) {
	if err == nil {
		delete(r.told, file.path)
		return
	}
	// Files of one folder mostly share their fault.
	isNew := !slices.Contains(slices.Collect(maps.Values(r.told)), err.Error())
	if r.told[file.path] = err.Error(); isNew && isUrgent {
		r.wire.show(err.Error())
	} else if isNew {
		r.wire.log(protocol.MessageTypeWarning, file.path+" is not analysed in full: "+err.Error())
	}
}

func (r round) publish(file *revision, found *result) {
	old := file.result.Swap(found)
	if old == nil {
		defer close(file.analysed)
	} else if reflect.DeepEqual(old.diagnostics(), found.diagnostics()) {
		return
	}
	notify(r.wire, protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: file.uri, Version: protocol.NewOptional(file.version), Diagnostics: found.diagnostics(),
	})
}

// prepareHovers solves the functions of a file while nothing else is to be done.
func (r round) prepareHovers(file *revision) {
	defer r.wire.survive(func(error) {})
	for found, more := file.result.Load(), true; found != nil && more && !r.isCancelled(); {
		more = false
		found.facts.ask(file.path, func(explained *explain.File) { more = explained.SolveNext() })
	}
}

// ask does nothing if the file was not analysed.
func (f *facts) ask(path string, question func(*explain.File)) {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if file := f.open().File(path); file != nil {
		question(file)
	}
}
