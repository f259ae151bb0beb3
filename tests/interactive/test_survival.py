"""The kernel and its values outlive whatever a cell does."""

import signal
import time
from collections.abc import Iterator

import pytest

from .client import Client, answer

LONG_CALL = "lrh.Listing{Class: lrh.OneVI, Edges: 24}.Count()"


@pytest.fixture(autouse=True)
def earlier_values_still_work(kernel: Client) -> Iterator[None]:
    kernel.run("base := 40\nadd := func(n int) int { return base + n }")
    yield
    assert kernel.text("add(2)") == "42"
    assert kernel.text("lrh.Listing{Class: lrh.OneLI, Edges: 4}.Count()") == "4"


def interrupt(kernel: Client, way: str) -> None:
    if way == "signal":
        kernel.manager.signal_kernel(signal.SIGINT)
        return
    message = kernel.raw.session.msg("interrupt_request", {})
    kernel.raw.control_channel.send(message)
    assert answer(kernel.raw.get_control_msg, message["msg_id"])["content"] == {"status": "ok"}


@pytest.mark.parametrize("way", ["signal", "message"])
@pytest.mark.parametrize(
    "code",
    [
        "for {}",
        "<-make(chan int)",
        "time.Sleep(time.Hour)",
        LONG_CALL,
        "spin := func([]float64) float64 { for {} }\n"
        "optimize.Minimize(optimize.Problem{Func: spin}, []float64{0}, nil, nil)",
        "$sleep 1000 | cat",
        'for { fmt.Println("flood") }',
        'for { Display("flood") }',
        "type stuck int\nfunc (stuck) String() string { for {} }\nstuck(1)",
    ],
)
def test_interrupt(kernel: Client, code: str, way: str) -> None:
    request = kernel.start(code)
    interrupt(kernel, way)
    assert "interrupt" in kernel.outcome(request).error().lower()


@pytest.mark.parametrize("way", ["signal", "message"])
def test_an_interrupt_between_cells_does_nothing(kernel: Client, way: str) -> None:
    interrupt(kernel, way)
    time.sleep(0.2)  # nothing tells when a signal has been handled
    assert kernel.text("time.Sleep(20 * time.Millisecond); 1") == "1"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("func down(n int) int { return down(n+1) + 1 }\ndown(0)", "stack overflow"),
        ('go func() { panic("aside") }()\ntime.Sleep(time.Hour)', "aside"),
        # gonum calls the function on goroutines of its own.
        ('quad.Fixed(func(float64) float64 { panic("within") }, 0, 1, 9, nil, 2)', "within"),
        ("os.Exit(3)", "exit status 3"),
        ('log.Fatal("fatal")', "exit status 1"),
        ('type bad int\nfunc (bad) String() string { panic("in String") }\nbad(1)', "in String"),
    ],
)
def test_fatal_code_is_an_error(kernel: Client, code: str, cause: str) -> None:
    assert cause in kernel.run(code).error()


def test_a_goroutine_may_panic_after_its_cell(kernel: Client) -> None:
    kernel.run('release := make(chan int)\ngo func() { <-release; panic("late") }()')
    request = kernel.raw.execute("close(release); select {}")
    assert "late" in kernel.published(request, until="stream")[-1]["content"]["text"]
    kernel.manager.interrupt_kernel()
    kernel.outcome(request)


def test_a_value_that_contains_itself(kernel: Client) -> None:
    assert kernel.text("loop := []any{1, nil}\nloop[1] = loop\nloop") == "[1 …]"


@pytest.mark.parametrize("code", ["os.Stdout.Close()", "os.Stdout = nil"])
def test_losing_standard_output_lasts_one_cell(kernel: Client, code: str) -> None:
    kernel.run(code)
    assert kernel.run('fmt.Print("open")').stream() == "open"


def test_a_flood_of_text_is_cut_and_says_so(kernel: Client) -> None:
    outcome = kernel.run(
        'line := strings.Repeat("x", 999)\nfor range 30000 { fmt.Println(line) }\n'
        'fmt.Println("last")\n"result"'
    )
    assert len(outcome.stream()) < 1_100_000
    assert outcome.stream().endswith("x\nlast\n")
    left_out = 30000 * 1000 + len("last\n") - len(outcome.stream())
    assert f"{left_out} bytes of text were left out" in outcome.stream("stderr")
    assert outcome.result() == {"text/plain": "result"}


def test_a_huge_error_keeps_its_ends(kernel: Client) -> None:
    error = kernel.run('panic(strings.Repeat("ω\\n", 1e6))').error()
    assert len(error) < 30_000
    assert error.startswith("panic: ω")
    assert error.endswith("^")


def test_a_flood_of_updates_ends_with_the_last(kernel: Client) -> None:
    outcome = kernel.run("h := display.New(0)\nfor i := range 20001 { h.Update(i) }")
    updates = outcome.contents("update_display_data")
    assert len(updates) < 2000
    assert updates[-1]["data"] == {"text/plain": "20000"}


def test_progress_updates_in_place_and_then_goes(kernel: Client) -> None:
    request = kernel.raw.execute(LONG_CALL)
    *before, update = kernel.published(request, until="update_display_data")
    kernel.manager.interrupt_kernel()
    outcome = kernel.outcome(request)
    (bar,) = [m["content"] for m in before if m["msg_type"] == "display_data"]
    assert bar["metadata"] == {"lrh/progress": True}
    assert "<progress" in bar["data"]["text/html"]
    assert update["content"]["transient"] == bar["transient"]
    assert outcome.contents("display_data") == []
    assert outcome.contents("update_display_data")[-1]["data"] == {"text/plain": ""}
