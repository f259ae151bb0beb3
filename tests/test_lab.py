"""A user's first session, in real JupyterLab in Chromium."""

from playwright.sync_api import Locator, Page, expect

from lab import chromium, jupyterlab, rendering_faults, show_all_cells
from notebook import read
from sandbox import ROOT

TOUR = ROOT / "notebooks" / "01-tour.ipynb"

expect.set_options(timeout=120_000)


def choose(page: Page, menu: str, item: str) -> None:
    page.locator(".lm-MenuBar-itemLabel", has_text=menu).click()
    page.locator(".lm-Menu").get_by_text(item, exact=True).click()


def wait_for_kernel(page: Page) -> None:
    page.wait_for_function(
        """() => {
        const kernel = jupyterapp.shell.currentWidget.sessionContext.session?.kernel;
        return kernel?.status === 'idle' && kernel.connectionStatus === 'connected';
    }"""
    )


def type_in_new_cell(page: Page, code: str) -> Locator:
    count = page.locator(".jp-Notebook .jp-Cell").count()
    page.evaluate(
        "last => { jupyterapp.shell.currentWidget.content.activeCellIndex = last }", count - 1
    )
    page.evaluate("jupyterapp.commands.execute('notebook:insert-cell-below')")
    cell = page.locator(".jp-Notebook .jp-Cell").nth(count)
    cell.locator(".cm-content").click()
    page.keyboard.insert_text(code)
    return cell


def run(page: Page, code: str) -> Locator:
    """Run code in a new cell, and return the place of its output."""
    cell = type_in_new_cell(page, code)
    page.keyboard.press("Control+Enter")
    return cell.locator(".jp-Cell-outputArea")


def run_all(page: Page) -> None:
    code_cells = sum(cell.cell_type == "code" for cell in read(TOUR).cells)
    choose(page, "Edit", "Clear Outputs of All Cells")
    expect(page.locator(".jp-OutputArea-output")).to_have_count(0)
    choose(page, "Run", "Run All Cells")
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(f"[{code_cells}]:")
    show_all_cells(page)
    assert rendering_faults(page) == []

    gamma5 = page.locator(".jp-CodeCell", has_text="lrh.Gamma(5)").first.locator(".jp-OutputArea")
    assert gamma5.locator("mjx-container mjx-mfrac").count() >= 8
    assert gamma5.locator("img[src^='data:image/svg+xml']").count() >= 1
    assert "\\frac" not in gamma5.inner_text()
    assert page.locator(".jp-OutputArea [data-mime-type$='stderr']").count() == 0
    page.set_viewport_size({"width": 1100, "height": 900})


def complete(page: Page) -> None:
    cell = type_in_new_cell(page, "glasses.Artic")
    expect(cell.locator(".jp-mod-completer-enabled")).to_be_attached()
    page.keyboard.press("Tab")
    page.locator(".jp-Completer-item", has_text="Articulations").click()
    expect(cell.locator(".cm-content")).to_have_text("glasses.Articulations")


def slide(page: Page) -> None:
    cell = page.locator(".jp-CodeCell", has_text="display.Interact")
    picture, handle = cell.locator(".jp-OutputArea img"), cell.locator(".noUi-handle")
    expect(cell.locator(".widget-readout")).to_have_text("0.234")
    before = picture.get_attribute("src")
    assert before
    handle.drag_to(cell.locator(".noUi-base"), target_position={"x": 0, "y": 1})
    expect(cell.locator(".widget-readout")).to_have_text("0.190")
    expect(picture).not_to_have_attribute("src", before)

    output = run(
        page,
        "display.Interact(func(n int, unit string, loud bool) any {\n"
        "return fmt.Sprint(12/(2-n), unit, loud) },\n"
        'display.Slider("n", 0, 3, 1), display.Menu("unit", " m ", " s "), display.Checkbox("!"))',
    )
    expect(output).to_contain_text("6 m false")
    output.locator("select").select_option(index=1)
    output.locator("input[type=checkbox]").check()
    output.locator(".noUi-handle").press("ArrowRight")
    expect(output).to_contain_text("12 s true")
    output.locator(".noUi-handle").press("ArrowRight")
    expect(output).to_contain_text("divide by zero")
    expect(output).not_to_contain_text("12 s true")


def interrupt(page: Page) -> None:
    output = run(page, 'fmt.Println("spinning"); for {}')
    expect(output).to_contain_text("spinning")
    complete(page)
    choose(page, "Kernel", "Interrupt Kernel")
    expect(output).to_contain_text("interrupt", ignore_case=True)
    expect(run(page, "glasses.Sym()")).to_contain_text("8")


def restart(page: Page) -> None:
    choose(page, "Kernel", "Restart Kernel…")
    page.evaluate(
        """() => {
        window.restarted = new Promise(resolve => jupyterapp.shell.currentWidget.sessionContext
            .statusChanged.connect((_, status) => status === 'restarting' && resolve()));
    }"""
    )
    page.locator(".jp-Dialog .jp-mod-accept").click()
    page.evaluate("restarted")
    wait_for_kernel(page)
    expect(run(page, "glasses")).to_contain_text("undefined: glasses")
    expect(run(page, "lrh.Graphs(lrh.OneLI, 6).Len()")).to_contain_text("23")


def test_tour_sliders_completion_interrupt_and_restart() -> None:
    with jupyterlab([TOUR]) as lab, chromium() as browser:
        page = lab.open(browser, TOUR.name)
        wait_for_kernel(page)
        run_all(page)
        slide(page)
        interrupt(page)
        restart(page)
