package origin

import (
	"runtime"
	"testing"
	"time"
)

func TestGoroutinesKeepTheOriginUnderWhichTheyStarted(t *testing.T) {
	if got := Get(); got != nil {
		t.Errorf("the origin is %v before any is set", got)
	}
	release, seen := make(chan bool), make(chan any)
	report := func() {
		<-release
		go func() { seen <- Get() }()
	}
	Set("first")
	go report()
	time.AfterFunc(0, Bind(report))
	Set("second")
	runtime.GC()
	close(release)
	if a, b, own := <-seen, <-seen, Get(); a != "first" || b != "first" || own != "second" {
		t.Errorf("got %v, %v and %v", a, b, own)
	}
}
