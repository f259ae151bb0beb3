"""display.Interact, with the test as the browser."""

from typing import Any

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from notebook import WIDGET_VIEW

from .client import Client, Outcome, answer


class Panel:
    def __init__(self, kernel: Client, code: str) -> None:
        self.kernel, self.first = kernel, kernel.run(code)
        opened = self.first.contents("comm_open")
        self.models = {c["comm_id"]: c["data"]["state"] for c in opened}
        self.shown = self.first.contents("display_data")[-1]["data"]
        children = self.models[self.shown[WIDGET_VIEW]["model_id"]]["children"]
        *self.controls, self.output = (c.removeprefix("IPY_MODEL_") for c in children)

    def send(self, comm: str, **data: object) -> str:
        message = self.kernel.raw.session.msg("comm_msg", {"comm_id": comm, "data": data})
        self.kernel.raw.shell_channel.send(message)
        return str(message["msg_id"])

    def move(self, control: int = 0, **state: object) -> str:
        return self.send(self.controls[control], method="update", state=state)

    def states(self, request: str, comm: str) -> list[dict[str, Any]]:
        sent = Outcome({}, self.kernel.published(request)).contents("comm_msg")
        return [c["data"]["state"] for c in sent if c["comm_id"] == comm]

    def texts(self, request: str) -> list[str] | None:
        """Return the outputs after a move, or None if it was not drawn."""
        states = self.states(request, self.output)
        if not states:
            return None
        outputs = states[-1]["outputs"]
        return [o.get("text") or o.get("evalue") or o["data"]["text/plain"] for o in outputs]


def test_each_kind_of_control_sets_its_argument(kernel: Client) -> None:
    panel = Panel(
        kernel,
        """display.Interact(func(x float64, n int, s string, b bool) any {
            log.New(os.Stderr, "", 0).Print(x)
            return fmt.Sprint(n, s, b)
        }, display.Slider("λ", 0, 2, 0.1), display.Slider("n", 2, 8, 2).WithValue(4),
           display.Menu("s", "a", "b"), display.Checkbox("b"))""",
    )
    names = [panel.models[c]["_model_name"] for c in panel.controls]
    assert names == ["FloatSliderModel", "IntSliderModel", "DropdownModel", "CheckboxModel"]
    assert panel.first.published[1]["metadata"] == {"version": "2.1.0"}
    assert panel.shown["text/plain"] == "0\n4afalse"
    assert panel.texts(panel.move(0, value=0.30000000000000004)) == ["0.3\n", "4afalse"]
    assert panel.texts(panel.move(1, value=100)) == ["0.3\n", "8afalse"]
    assert panel.texts(panel.move(2, index=1)) == ["0.3\n", "8bfalse"]
    assert panel.texts(panel.move(3, value=True)) == ["0.3\n", "8btrue"]
    # The browser is told which value was taken, also after the page is loaded again.
    slider = panel.controls[0]
    assert panel.states(panel.move(0, value=1.04), slider) == [{"value": 1}]
    assert panel.states(panel.send(slider, method="request_state"), slider)[0]["value"] == 1
    assert slider in kernel.reply(kernel.raw.comm_info("jupyter.widget"))["comms"]
    assert slider in [c["comm_id"] for c in kernel.run("%reset").contents("comm_close")]


def test_stale_moves_are_dropped(kernel: Client) -> None:
    panel = Panel(kernel, 'display.Interact(strconv.Itoa, display.Slider("n", 0, 9, 1))')
    busy = kernel.raw.execute("fmt.Scanln()")
    answer(kernel.raw.get_stdin_msg, busy)
    moves = [panel.move(value=n) for n in (1, 2, 3)]
    kernel.complete("fmt.")  # so the kernel has read the moves
    kernel.raw.input("")
    assert [panel.texts(move) for move in moves] == [None, None, ["3"]]


def test_failures_show_in_place_and_pass(kernel: Client) -> None:
    panel = Panel(
        kernel,
        """display.Interact(func(n int) (int, error) {
            for n == 1 { fmt.Println("spinning"); select {} }
            if n == 2 { return 0, errors.New("no two") }
            return 12 / n, nil
        }, display.Slider("n", 0, 3, 1))""",
    )
    assert "divide by zero" in panel.first.error()
    spinning = panel.move(value=1)
    while "spinning" not in str(answer(kernel.raw.get_iopub_msg, spinning)["content"]):
        pass
    kernel.manager.interrupt_kernel()
    assert panel.texts(spinning) == ["spinning\n", "interrupted"]
    assert panel.texts(panel.move(value=2)) == ["no two"]
    assert "divide by zero" in str(panel.texts(panel.move(value=0)))
    assert panel.texts(panel.move(value=3)) == ["4"]


def test_nbconvert_exports_the_first_result(kernel_name: str) -> None:
    code = 'display.Interact(func(n int) any { return n * 1111 }, display.Slider("n", 7, 9, 1))'
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    NotebookClient(notebook, kernel_name=kernel_name).execute()
    exported, _ = HTMLExporter(template_name="basic").from_notebook_node(notebook)
    assert "<pre>7777</pre>" in exported
