package main

import (
	"fmt"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// plainInterval parts the lines that stand in for a bar in a file or a pipe.
const plainInterval = 10 * time.Second

// newBar draws on standard error if that is a terminal. A total of -1 means that it is not known.
func newBar(total int64, description string, options ...progressbar.Option) *progressbar.ProgressBar {
	return progressbar.NewOptions64(total, append(options,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetVisibility(showsBars()),
		progressbar.OptionSetDescription(description), progressbar.OptionShowCount(),
		progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())...)
}

func showsBars() bool { return term.IsTerminal(int(os.Stderr.Fd())) }

// fileProgress reads a file, and shows how far it has come.
type fileProgress struct {
	file        *os.File
	description string
	read, size  int64
	bar         *progressbar.ProgressBar
	nextLine    time.Time
}

func newFileProgress(file *os.File, description string) *fileProgress {
	p := &fileProgress{file: file, description: description, size: -1, nextLine: time.Now().Add(plainInterval)}
	if stat, err := file.Stat(); err == nil && stat.Mode().IsRegular() && stat.Size() > 0 {
		p.size = stat.Size()
	}
	p.bar = newBar(p.size, description, progressbar.OptionShowBytes(true), progressbar.OptionThrottle(100*time.Millisecond))
	return p
}

func (p *fileProgress) Read(buffer []byte) (int, error) {
	size, err := p.file.Read(buffer)
	p.read += int64(size)
	_ = p.bar.Add(size) // a bar that cannot be drawn harms no run
	if time.Now().After(p.nextLine) && !showsBars() {
		p.nextLine = time.Now().Add(plainInterval)
		line := p.description + ": " + humanize.IBytes(uint64(p.read))
		if p.size > 0 {
			line += " of " + humanize.IBytes(uint64(p.size))
		}
		fmt.Fprintln(os.Stderr, line)
	}
	return size, err
}

func (p *fileProgress) finish() { _ = p.bar.Finish() }
