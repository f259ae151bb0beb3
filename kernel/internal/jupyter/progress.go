package jupyter

import (
	"crypto/rand"
	"sync"

	"lrh/kernel/display"
	"lrh/kernel/internal/progress"
	lrh "lrh/lrhlib"
)

// A progressBar is one output of a cell that shows its running tasks, and is
// empty when there are none.
type progressBar struct {
	output *output
	area   *area

	mu     sync.Mutex
	tasks  progress.Tasks
	id     string // empty until the first report
	closed bool
}

func (p *progressBar) report(report lrh.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.closed && progress.Wanted() {
		p.tasks.Note(report)
		p.draw()
	}
}

func (p *progressBar) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed = true; len(p.tasks) > 0 {
		p.tasks = nil
		p.draw()
	}
}

func (p *progressBar) draw() {
	// An output cannot be taken back, and nbconvert warns of one that has no form at all.
	bar := display.MakeData(display.MIMETypeText, p.tasks.Text())
	if len(p.tasks) > 0 {
		bar.Data[display.MIMETypeHTML] = p.tasks.HTML()
	}
	bar.Metadata = display.MIMEMap{"lrh/progress": true} // for clients that store outputs
	if p.id != "" {
		p.area.update(newBundle(bar), p.id)
	} else if len(p.tasks) > 0 {
		p.id = rand.Text()
		p.output.sync()
		p.area.show(newBundle(bar), p.id)
	}
}
