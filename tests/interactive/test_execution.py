"""What an execute request shows, and the options that it carries."""

import base64
import json

import pytest

from sandbox import ROOT

from .client import Client, answer


def test_values_persist_and_are_counted(kernel: Client) -> None:
    first = kernel.run("kept := 41")
    second = kernel.run("kept + 1")
    assert first.kinds() == []
    assert second.result() == {"text/plain": "42"}
    assert second.reply["execution_count"] == first.reply["execution_count"] + 1


def test_output_keeps_its_order(kernel: Client) -> None:
    outcome = kernel.run('for i := range 50 { fmt.Print(i); Display(i) }\n"end"')
    assert outcome.kinds() == ["stream", "display_data"] * 50 + ["execute_result"]


def test_both_streams_keep_their_order(kernel: Client) -> None:
    # The child process writes to the kernel's own standard error, as compiled code would.
    outcome = kernel.run(
        "errs := log.New(os.Stderr, ``, 0)\n"
        "for i := range 100 { log.Print(i); fmt.Println(i); errs.Print(i); Display(i) }\n"
        "$echo a >&2\nfmt.Println(0)"
    )
    places = [m["content"].get("name") for m in outcome.published[1:]]
    assert places == ["stderr", "stdout", "stderr", None] * 100 + ["stderr", "stdout"]


@pytest.mark.parametrize("start", ["go late()", "_ = time.AfterFunc(0, late)"])
def test_late_output_goes_to_the_cell_that_started_it(kernel: Client, start: str) -> None:
    early = kernel.raw.execute(
        "turn := make(chan bool)\n"
        "late := func() { <-turn; fmt.Print(1); Display(2); turn <- true }\n" + start
    )
    kernel.outcome(early)
    later = kernel.raw.execute("turn <- true\n_ = <-turn\nfmt.Print(3)")
    seen: list[str] = []
    while len(seen) < 3:
        message = kernel.raw.get_iopub_msg(timeout=60)
        if message["msg_type"] in ("stream", "display_data"):
            seen.append(message["parent_header"]["msg_id"])
    assert seen == [early, early, later]


def test_gonum_takes_a_cells_functions_and_shows_matrices(kernel: Client) -> None:
    code = "quad.Fixed(func(x float64) float64 { return 3 * x * x }, 0, 2, 2, nil, 2)"
    assert float(kernel.text(code)) == pytest.approx(8)
    code = "var inverse mat.Dense\ninverse.Inverse(lrh.NewMatrix([][]int{{4}}).Dense())\ninverse"
    assert "\\begin{array}{r}\n0.25\n" in kernel.run(code).result()["text/latex"]


def test_output_is_live(kernel: Client) -> None:
    request = kernel.start("select {}")
    kernel.manager.interrupt_kernel()
    assert kernel.outcome(request).reply["status"] == "error"


def test_characters_are_not_cut(kernel: Client) -> None:
    assert kernel.run('fmt.Print(strings.Repeat("ω₂", 60000))').stream() == "ω₂" * 60000


def test_compiled_code_and_the_log_reach_the_notebook(kernel: Client) -> None:
    outcome = kernel.run('os.Stdout.WriteString("direct")\nlog.Print("logged")')
    assert outcome.stream() == "direct"
    assert "logged" in outcome.stream("stderr")


def test_rich_results(kernel: Client) -> None:
    assert r"\omega_{4}" in kernel.run("lrh.Omega(4)").result()["text/latex"].replace("_4", "_{4}")
    html = kernel.run('lrh.ParseGraph("0-1 0-1")').result()["text/html"]
    assert "data:image/svg+xml;base64," in html
    png = kernel.run('display.PNG([]byte("\\x89PNG"))').result()["image/png"]
    assert base64.b64decode(png) == b"\x89PNG"


def test_a_cells_own_type_displays_itself(kernel: Client) -> None:
    kernel.run("type half struct{}\nfunc (half) Latex() string { return `\\frac12` }")
    assert r"\frac12" in kernel.run("half{}").result()["text/latex"]


def test_several_values(kernel: Client) -> None:
    assert kernel.text('strings.Cut("a=b", "=")') == "a b true"


def test_a_display_is_updated_from_a_later_cell(kernel: Client) -> None:
    (shown,) = kernel.run('handle := display.New("before")').contents("display_data")
    (update,) = kernel.run('handle.Update("after")').contents("update_display_data")
    assert update["transient"]["display_id"] == shown["transient"]["display_id"]
    assert update["data"] == {"text/plain": "after"}


def test_what_cannot_be_sent_is_an_error(kernel: Client) -> None:
    assert "NaN" in kernel.run('display.JSON(map[string]any{"x": math.NaN()})').error()


def test_errors_name_the_cell_and_line(kernel: Client) -> None:
    outcome = kernel.run("%pwd\nx := 1\nx + missing")
    assert f"In[{outcome.reply['execution_count']}]:3" in outcome.error()
    assert "undefined: missing" in outcome.reply["evalue"]


def test_bad_input_to_the_library_is_short(kernel: Client) -> None:
    error = kernel.run('lrh.ParseGraph("0-0")').error()
    assert "loop" in error
    assert len(error.splitlines()) <= 5


def test_silent_shows_and_counts_nothing(kernel: Client) -> None:
    count = kernel.run("1").reply["execution_count"]
    outcome = kernel.run('quiet := 5\nfmt.Println("no")\nDisplay(1)\nquiet', silent=True)
    assert outcome.published == []
    assert outcome.reply["execution_count"] == count
    assert kernel.text("quiet") == "5"


def test_history_can_be_declined(kernel: Client) -> None:
    count = kernel.run("100").reply["execution_count"]
    assert kernel.run("200", store_history=False).reply["execution_count"] == count
    history = kernel.reply(kernel.raw.history(hist_access_type="tail", n=1, output=True))
    assert history["history"] == [[1, count, ["100", "100"]]]


def test_user_expressions(kernel: Client) -> None:
    request = kernel.raw.execute("u := 4", user_expressions={"good": "u * u", "bad": "nothing"})
    results = kernel.outcome(request).reply["user_expressions"]
    assert results["good"]["data"] == {"text/plain": "16"}
    assert results["bad"]["status"] == "error"


@pytest.mark.parametrize(("stop", "status", "value"), [(True, "aborted", "0"), (False, "ok", "1")])
def test_stop_on_error(kernel: Client, stop: bool, status: str, value: str) -> None:
    kernel.run("ran := 0")
    failing = kernel.raw.execute('fmt.Scanln()\npanic("stop")', stop_on_error=stop)
    behind, other = kernel.raw.execute("ran++"), kernel.raw.kernel_info()
    answer(kernel.raw.get_stdin_msg, failing)
    kernel.raw.input("")
    assert kernel.outcome(failing).reply["status"] == "error"
    assert kernel.outcome(behind).reply["status"] == status
    assert kernel.outcome(other).reply["status"] == "ok"
    assert kernel.text("ran") == value


def test_reading_asks_for_input(kernel: Client) -> None:
    request = kernel.raw.execute(
        'var n int\nfmt.Print("n? ")\nfmt.Scanln(&n)\n'
        "lines := bufio.NewScanner(os.Stdin)\n"
        "for lines.Scan() { n += len(lines.Text()) }\nn"
    )
    assert kernel.published(request, until="stream")[-1]["content"]["text"] == "n? "
    for line in ["40", "ab", "\x04"]:
        assert answer(kernel.raw.get_stdin_msg, request)["msg_type"] == "input_request"
        kernel.raw.input(line)
    assert kernel.outcome(request).result() == {"text/plain": "42"}


def test_input_ends_if_the_client_has_none(kernel: Client) -> None:
    outcome = kernel.run("var n int\n_, err := fmt.Scan(&n)\nerr == io.EOF", allow_stdin=False)
    assert outcome.result() == {"text/plain": "true"}
    assert "standard input has ended" in outcome.stream("stderr")


def test_waiting_for_input_can_be_interrupted(kernel: Client) -> None:
    request = kernel.raw.execute("var word string\nfmt.Scanln(&word)")
    answer(kernel.raw.get_stdin_msg, request)
    kernel.manager.interrupt_kernel()
    assert "interrupt" in kernel.outcome(request).error().lower()
    request = kernel.raw.execute("var word string\nfmt.Scanln(&word)\nword")
    answer(kernel.raw.get_stdin_msg, request)
    kernel.raw.input("fresh")
    assert kernel.outcome(request).result() == {"text/plain": "fresh"}


def test_the_reference_cells_print_what_go_prints(kernel: Client) -> None:
    cases = json.loads((ROOT / "kernel/cell/testdata/cells.json").read_text())["cases"]
    assert cases
    for case in cases:
        outcomes = [kernel.run(code) for code in ["%reset", *case["cells"]]]
        assert {outcome.reply["status"] for outcome in outcomes} == {"ok"}, case
        assert "".join(outcome.stream() for outcome in outcomes) == case["stdout"], case
