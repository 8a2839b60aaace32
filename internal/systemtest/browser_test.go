//go:build system

package systemtest

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save pictures of the pages in this `folder`")

// browser shows one page. Its test fails if the page throws, is refused anything, or asks for another file.
type browser struct {
	t   testing.TB
	ctx context.Context
}

func browse(t testing.TB, path string) *browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(os.Getenv("BP_CHROMIUM")), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	ctx, giveUp := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b, address := &browser{t, ctx}, "file://"+filepath.ToSlash(path)

	var (
		mutex  sync.Mutex
		faults []string
	)
	t.Cleanup(func() {
		closeTab()
		quit()
		giveUp()
		mutex.Lock()
		defer mutex.Unlock()
		if len(faults) > 0 {
			t.Error(strings.Join(faults, "\n"))
		}
	})
	b.do(chromedp.EmulateViewport(1440, 900))
	b.check(chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("thrown: %+v", event.ExceptionDetails.Exception))
		case *log.EventEntryAdded:
			faults = append(faults, "logged: "+event.Entry.Text)
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; !strings.HasPrefix(url, address) && !strings.HasPrefix(url, "data:") {
				faults = append(faults, "asked for "+url)
			}
		}
	}))
	b.do(chromedp.Navigate(address))
	return b
}

func (b *browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// do waits until the page has drawn what the steps did.
func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	b.check(chromedp.Do(b.ctx, steps...))
	evaluate[bool](b, `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

// evaluate gives a script $ and $$, which find the first element of a selector and all of them.
func evaluate[T any](b *browser, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](
		`(($, $$) => `+script+`)((s) => document.querySelector(s), (s) => [...document.querySelectorAll(s)])`, chromedp.EvalAwaitPromise))
	b.check(err)
	return value
}

// expect matches the whole value of a script, as a string.
func (b *browser) expect(script, pattern string) {
	b.t.Helper()
	if got := evaluate[string](b, "String("+script+")"); !regexp.MustCompile(`^(?s:` + pattern + `)$`).MatchString(got) {
		b.t.Errorf("%s is %q, want %q", script, got, pattern)
	}
}

type point struct{ X, Y float64 }

// middle returns that of an element, on the screen.
func (b *browser) middle(selector string) point {
	b.t.Helper()
	return evaluate[point](b, fmt.Sprintf(`{ const r = $(%q).getBoundingClientRect(); return {X: r.x + r.width / 2, Y: r.y + r.height / 2}; }`, selector))
}

func (b *browser) hover(at point) {
	b.t.Helper()
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, at.X, at.Y))
}

func (b *browser) click(at point) {
	b.t.Helper()
	b.do(chromedp.MouseClickXY(at.X, at.Y))
}

func (b *browser) drag(from, to point) {
	b.t.Helper()
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, from.X, from.Y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, to.X, to.Y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, to.X, to.Y, chromedp.ButtonLeft))
}

func (b *browser) wheel(at point, down float64) {
	b.t.Helper()
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, at.X, at.Y, func(p *input.DispatchMouseEventParams) {
		p.DeltaX, p.DeltaY = 0.01, down // a zero would not be sent, and Chromium wants both
	}))
}

// touch puts fingers on the screen, moves each in a line to its second point, and lifts them.
func (b *browser) touch(fingers ...[2]point) {
	b.t.Helper()
	const steps = 5
	send := func(kind input.DispatchTouchEventType, points []*input.TouchPoint) {
		_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
		b.check(err)
		b.do()
	}
	at := func(share float64) (points []*input.TouchPoint) {
		for i, way := range fingers {
			points = append(points, &input.TouchPoint{ID: new(float64(i)), X: way[0].X + share*(way[1].X-way[0].X), Y: way[0].Y + share*(way[1].Y-way[0].Y)})
		}
		return points
	}
	send(input.DispatchTouchEventTypeTouchStart, at(0))
	if fingers[0][0] != fingers[0][1] {
		// The fingers rest before they lift, or the page would fling on.
		for step := 1; step <= steps; step++ {
			send(input.DispatchTouchEventTypeTouchMove, at(float64(step)/steps))
		}
		time.Sleep(100 * time.Millisecond)
	}
	send(input.DispatchTouchEventTypeTouchEnd, []*input.TouchPoint{})
}

func (b *browser) tap(at point) {
	b.t.Helper()
	b.touch([2]point{at, at})
}

func (b *browser) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

func (b *browser) emulatePrint() {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	b.check(err)
}

// await waits until a script is true, for what the browser does in its own time.
func (b *browser) await(script string) {
	b.t.Helper()
	for range 200 {
		if evaluate[bool](b, script) {
			return
		}
		b.do()
	}
	b.t.Fatalf("%s stays false", script)
}

func (b *browser) screenshot(name string) {
	b.t.Helper()
	if *screenshots != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		b.check(err)
		b.check(os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o666))
	}
}
