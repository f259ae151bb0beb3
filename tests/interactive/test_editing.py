"""Completion and inspection over the wire, where positions count code points."""

from .client import Client


def test_positions_count_code_points(kernel: Client) -> None:
    kernel.run('γraph := lrh.ParseGraph("0-1")')
    code = 's := "😀ω₂"; γraph.Isom(x)'
    cursor = code.index("(x)")
    reply = kernel.complete(code, cursor)
    assert reply["matches"] == ["Isomorphic"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "Isom"
    (kind,) = reply["metadata"]["_jupyter_types_experimental"]
    assert kind["type"] == "function"
    assert "lrh.Graph" in kind["signature"]


def test_no_match_is_an_empty_list(kernel: Client) -> None:
    assert kernel.complete("zzzz.zz", 1000)["matches"] == []


def test_inspection_gives_signature_and_comment(kernel: Client) -> None:
    reply = kernel.reply(kernel.raw.inspect('"😀" + strings.Repeat("a", '))
    text = reply["data"]["text/plain"]
    assert text.startswith("func strings.Repeat(s string, count int) string")
    assert "copies" in text
    assert kernel.reply(kernel.raw.inspect("unknown")) == {
        "status": "ok",
        "found": False,
        "data": {},
        "metadata": {},
    }


def test_help_comes_while_a_cell_runs(kernel: Client) -> None:
    kernel.run("earlier := big.NewInt(1)")
    request = kernel.start("for {}")
    assert kernel.complete("earlier.BitL")["matches"] == ["BitLen"]
    question = kernel.raw.inspect("mat.NewDense")
    assert "creates a new Dense matrix" in kernel.outcome(question).reply["data"]["text/plain"]
    # Front ends show the last status, which must not be the idle of that answer.
    assert kernel.published(request, until="status")[0]["content"]["execution_state"] == "busy"
    kernel.manager.interrupt_kernel()
    assert kernel.outcome(request).reply["ename"] == "Interrupted"
