package progress

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

func TestForEachReturnsTheErrorThatALoopWould(t *testing.T) {
	for range 200 {
		err := ForEach(t.Context(), 50, func(i int) error {
			if i >= 20 {
				return fmt.Errorf("item %d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "item 20" {
			t.Fatalf("got %v, want item 20", err)
		}
	}
}

func TestForEachRaisesAPanicInTheCaller(t *testing.T) {
	defer func() {
		if value := recover(); value != "boom" {
			t.Errorf("recovered %v, want boom", value)
		}
	}()
	_ = ForEach(t.Context(), 3, func(int) error { panic("boom") })
}

func TestSharesHoldEachUnitOnce(t *testing.T) {
	var units []int
	for n := range 60 {
		for count := 1; count < 9; count++ {
			var all []int
			for i := range count {
				all = append(all, Share(Shard{i, count}, units)...)
			}
			if slices.Sort(all); !slices.Equal(all, units) {
				t.Fatalf("%d units in %d shards: %v", n, count, all)
			}
		}
		units = append(units, n)
	}
}

func TestRemainingTimeIgnoresSkippedSteps(t *testing.T) {
	var reports []Report
	task := Start(WithProgress(t.Context(), func(r Report) { reports = append(reports, r) }), "work", 100)
	task.start, task.last = task.start.Add(-time.Hour), task.last.Add(-time.Hour)
	task.Skip(70)
	if err := task.Advance(10); err != nil {
		t.Fatal(err)
	}
	task.Finish()
	if len(reports) != 2 || reports[0].Done != 80 || reports[0].Remaining.Round(time.Hour) != 2*time.Hour || !reports[1].Finished {
		t.Errorf("reports %+v, want 80 steps done with two hours left, then the end", reports)
	}
}
