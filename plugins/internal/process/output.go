package process

import (
	"bufio"
	"io"
	"regexp"
	"strings"
	"sync"
)

// handshakeLine may follow what a plugin printed without a newline.
var handshakeLine = regexp.MustCompile(`\d\|(\d+)\|(?:unix|tcp)\|.*`)

const (
	tailLines = 30
	// maxEarly is the most bytes that a plugin may print before its handshake.
	maxEarly = 16 << 20
)

// output reads a plugin's standard output and error, which share a pipe.
type output struct {
	handshakeReader *io.PipeReader
	handshake       *io.PipeWriter
	show            func(line string)

	mutex sync.Mutex
	// version is the one in the handshake.
	version string
	flooded bool
	// Lines wait in held until showing is set: those of a plugin that fails to start belong in the error.
	showing bool
	held    []string
	// last holds the latest lines. headline is the first line of a Go crash, whose stacks may be longer than that.
	last     []string
	headline string
}

func newOutput(show func(string)) *output {
	o := &output{show: show}
	o.handshakeReader, o.handshake = io.Pipe()
	return o
}

// read returns at the end of the output, or after calling abort.
func (o *output) read(from io.Reader, abort func()) {
	lines, early := bufio.NewReader(from), 0
	shaken := false
	for {
		text, _, err := lines.ReadLine() // which cuts a long line into pieces
		if err != nil {
			return
		}
		line := string(text)
		if !shaken {
			if at := handshakeLine.FindStringSubmatchIndex(line); at != nil {
				o.locked(func() { o.version = line[at[2]:at[3]] })
				_, _ = io.WriteString(o.handshake, line[at[0]:]+"\n")
				shaken = true
				line = line[:at[0]]
				if line == "" {
					continue
				}
			} else {
				early += len(line) + 100
				if early > maxEarly {
					o.locked(func() { o.flooded = true })
					abort()
					return
				}
			}
		}
		o.add(line)
	}
}

func (o *output) locked(do func()) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	do()
}

func (o *output) add(line string) {
	var showing bool
	o.locked(func() {
		o.last = append(o.last, line)
		if len(o.last) > tailLines {
			if dropped := o.last[0]; strings.HasPrefix(dropped, "panic: ") || strings.HasPrefix(dropped, "fatal error: ") {
				o.headline = dropped + "\n  ...\n  "
			}
			o.last = o.last[1:]
		}
		showing = o.showing
		if !showing && len(o.held) < 1000 {
			o.held = append(o.held, line)
		}
	})
	if showing {
		o.show(line)
	}
}

// release shows the lines so far, and those to come.
func (o *output) release() {
	o.locked(func() {
		for _, line := range o.held {
			o.show(line)
		}
		o.showing, o.held = true, nil
	})
}

func (o *output) withhold() { o.locked(func() { o.showing = false }) }

func (o *output) verdict() (version string, flooded bool) {
	o.locked(func() { version, flooded = o.version, o.flooded })
	return version, flooded
}

func (o *output) tail() (text string) {
	o.locked(func() {
		if len(o.last) > 0 {
			text = "the end of its output:\n  " + o.headline + strings.Join(o.last, "\n  ")
		}
	})
	return text
}
