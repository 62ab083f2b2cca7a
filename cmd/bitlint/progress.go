package main

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"github.com/bitlint/bitlint/internal/output/report"
)

// progress shows a counter on standard error, if that is a terminal and the run is long.
type progress struct {
	done, total   atomic.Int64
	quit, stopped chan struct{}
}

func startProgress() *progress {
	p := &progress{quit: make(chan struct{}), stopped: make(chan struct{})}
	go func() {
		defer close(p.stopped)
		if report.StyleOf(os.Stderr).Terminal {
			p.show()
		}
	}()
	return p
}

func (p *progress) show() {
	const patience, interval, width = 2 * time.Second, 200 * time.Millisecond, 48
	for wait := patience; ; wait = interval {
		select {
		case <-p.quit:
			if wait == interval {
				fmt.Fprintf(os.Stderr, "\r%*s\r", width, "")
			}
			return
		case <-time.After(wait):
		}
		text := "bitlint: listing packages"
		if total := p.total.Load(); total > 0 {
			text = fmt.Sprintf("bitlint: %d of %d packages", p.done.Load(), total)
		}
		fmt.Fprintf(os.Stderr, "\r%-*s", width, text)
	}
}

func (p *progress) update(done, total int) {
	p.done.Store(int64(done))
	p.total.Store(int64(total))
}

func (p *progress) stop() {
	close(p.quit)
	<-p.stopped
}
