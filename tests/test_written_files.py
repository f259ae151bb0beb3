"""Each kind of input as NumPy, pandas, SciPy, networkx and Graphviz write it by default."""

import json
import math
import random
import subprocess
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from sandbox import require

Array = np.typing.NDArray[np.float64]
Writer = Callable[[Path, Any], object]

SERIES = np.array([1, 0.1, *(math.pi**-n for n in range(2, 9))])
ORDERS = np.arange(2, 2 + 2 * len(SERIES), 2)


def run(*command: str | Path, stdin: str = "") -> str:
    """Return the output of a command that must neither fail nor warn."""
    done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def text(render: Callable[[Any], str]) -> Writer:
    return lambda path, value: path.write_text(render(value))


def write_all(folder: Path, writers: dict[str, Writer], value: object) -> list[Path]:
    for name, write in writers.items():
        write(folder / name, value)
    return [folder / name for name in writers]


def read_all(lrh: Path, call: str, paths: list[Path]) -> dict[str, Any]:
    """Read each path in lrh and save it, which shows each number's exact value and error bound."""
    script = "".join(f'lrh.Save("{p}.saved", {call % json.dumps(str(p))})\n' for p in paths)
    run(lrh, "eval", script)
    return {p.name: json.loads(Path(f"{p}.saved").read_text())["value"] for p in paths}


def assert_all_like_npy(read: dict[str, Any]) -> None:
    assert [name for name, value in read.items() if value != read["numpy.npy"]] == []


ARRAY_WRITERS: dict[str, Writer] = {
    "numpy.npy": np.save,
    "numpy.npz": np.savez,
    "compressed.npz": np.savez_compressed,
    "savetxt": np.savetxt,
    "json": text(lambda a: json.dumps(a.tolist())),
    "repr": text(lambda a: repr(a.tolist())),
    "frame.csv": lambda path, a: pd.DataFrame(a).to_csv(path),
}

LIST_WRITERS: dict[str, Writer] = ARRAY_WRITERS | {
    "scalars": text(lambda a: repr(list(a))),
    "lines": text(lambda a: "".join(f"{x!r}\n" for x in a)),
    "row": lambda path, a: np.savetxt(path, [a]),
    "series.csv": lambda path, a: pd.Series(a).to_csv(path),
    "named.csv": lambda path, a: pd.Series(a, name="chi").rename_axis("n").to_csv(path),
    "unnamed.csv": lambda path, a: pd.Series(a).rename_axis("n").to_csv(path),
    "row.csv": lambda path, a: pd.DataFrame([a]).to_csv(path),
    "pairs.csv": lambda path, a: pd.DataFrame(list(enumerate(a))).to_csv(path),
    "dict.json": text(lambda a: json.dumps(dict(enumerate(a)))),
    "column.mtx": lambda path, a: scipy.io.mmwrite(path, a[:, None]),
}


@pytest.mark.parametrize("call", ['lrh.ReadSeries(%s, "K")', "lrh.ReadVector(%s)"])
def test_lists_read_as_from_npy(lrh: Path, tmp_path: Path, call: str) -> None:
    read = read_all(lrh, call, write_all(tmp_path, LIST_WRITERS, SERIES))
    assert_all_like_npy(read)
    values = read["numpy.npy"] if "Vector" in call else read["numpy.npy"]["coefficients"]
    assert values[:2] == ["1", "1/10"]
    assert [float(x["decimal"]) for x in values[2:]] == pytest.approx(SERIES[2:], rel=1e-14)


def test_printed_floats_give_no_false_poles(lrh: Path, tmp_path: Path) -> None:
    path = tmp_path / "geometric.txt"
    np.savetxt(path, math.pi ** -np.arange(9.0))
    assert run(lrh, "eval", f'len(lrh.ReadSeries("{path}", "x").Pade(4, 4).Poles())') == "1\n"


def test_float32_reads_as_from_npy(lrh: Path, tmp_path: Path) -> None:
    writers = {name: ARRAY_WRITERS[name] for name in ("numpy.npy", "savetxt", "json")}
    paths = write_all(tmp_path, writers, SERIES.astype(np.float32))
    assert_all_like_npy(read_all(lrh, "lrh.ReadVector(%s)", paths))


def test_orders_are_used(lrh: Path, tmp_path: Path) -> None:
    dense = np.zeros(ORDERS[-1] + 1)
    dense[ORDERS] = SERIES
    frame = pd.DataFrame({"l": ORDERS, "c": SERIES, "d": np.nan, "source": "a, b"})
    table = np.column_stack([ORDERS, SERIES, -SERIES])
    writers: dict[str, Writer] = {
        "numpy.npy": lambda path, _: np.save(path, dense),
        "numpy.npz": lambda path, _: np.savez(path, order=ORDERS, c=SERIES),
        "savetxt": lambda path, _: np.savetxt(path, table, header="n c d"),
        "frame.csv": lambda path, _: frame.to_csv(path),
        "indexed.csv": lambda path, _: frame.set_index("l").to_csv(path),
        "twice.csv": lambda path, _: frame.reset_index().to_csv(path),
        "labels.csv": lambda path, _: (
            frame[["c"]].set_axis([f"K^{n}" for n in ORDERS]).to_csv(path)
        ),
        "records.json": text(lambda _: json.dumps(frame[["l", "c"]].to_dict("records"))),
        "dict.json": text(lambda _: json.dumps(frame[["l", "c"]].to_dict())),
    }
    paths = write_all(tmp_path, writers, None)
    assert_all_like_npy(read_all(lrh, 'lrh.ReadSeriesColumn(%s, "K", "c")', paths))


def test_pandas_json_and_print_keep_the_orders(lrh: Path, tmp_path: Path) -> None:
    frame = pd.DataFrame({"l": [2, 3, 4], "c": [1, 6.5, 30]})
    writers: dict[str, Writer] = {
        "frame.json": text(lambda f: f.to_json()),
        "series.json": text(lambda f: f.set_index("l")["c"].to_json()),
        "printed": text(lambda f: f.to_string()),
    }
    for value in read_all(
        lrh, 'lrh.ReadSeries(%s, "K")', write_all(tmp_path, writers, frame)
    ).values():
        assert value["coefficients"] == ["0", "0", "1", "13/2", "30"]


@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_missing_value_is_refused(lrh: Path, tmp_path: Path, place: int) -> None:
    values = np.array([1.0, 4, 12, 36, 100])
    values[place] = np.nan
    writers = LIST_WRITERS | {
        "bare.csv": lambda path, a: pd.Series(a, name="chi").to_csv(path, index=False),
        "series.json": text(lambda a: pd.Series(a).to_json()),
    }
    paths = write_all(tmp_path, writers, values)
    tries = (f'fmt.Println(lrh.Try(func() {{ lrh.ReadSeries("{p}", "K") }}))\n' for p in paths)
    errors = run(lrh, "eval", "".join(tries)).splitlines()
    assert [p.name for p, error in zip(paths, errors, strict=True) if p.name not in error] == []


def test_series_json_keeps_its_variable_and_digits(lrh: Path, tmp_path: Path) -> None:
    path = tmp_path / "chi.json"
    series = ["series", "--lattice", "sc", "--model", "phi4:1", "--order", "4", "--digits", "12"]
    path.write_text(run(lrh, *series, "--format", "json"), encoding="utf-16")
    assert run(lrh, "eval", f'fmt.Println(lrh.ReadSeries("{path}", ""))') == run(lrh, *series)


def spin_glass(sites: int) -> Array:
    graph = nx.connected_watts_strogatz_graph(sites, min(4, sites - 1), 0.5, seed=1)
    generator = random.Random(2)
    for u, v in graph.edges:
        graph[u][v]["weight"] = generator.gauss()
    return np.asarray(nx.to_numpy_array(graph))


def triples(a: Array) -> list[tuple[int, int, float]]:
    return [(int(i), int(j), float(a[i, j])) for i, j in zip(*np.nonzero(np.triu(a)), strict=True)]


def sparse(layout: str) -> Writer:
    return lambda path, a: scipy.sparse.save_npz(path, scipy.sparse.coo_array(a).asformat(layout))


@pytest.mark.parametrize("sites", [3, 4, 12])
def test_couplings_read_as_from_npy(lrh: Path, tmp_path: Path, sites: int) -> None:
    writers = ARRAY_WRITERS | {f"{f}.npz": sparse(f) for f in ("csr", "csc", "coo", "dia", "bsr")}
    writers |= {
        "blocks.npz": lambda path, a: scipy.sparse.save_npz(
            path, scipy.sparse.bsr_matrix(a, blocksize=(sites, 1))
        ),
        "transposed.npy": lambda path, a: np.save(path, a.T),
        "dense.mtx": scipy.io.mmwrite,
        "sparse.mtx": lambda path, a: scipy.io.mmwrite(path, scipy.sparse.csr_array(a)),
        "triples.txt": lambda path, a: np.savetxt(path, triples(a)),
        "triples.npy": lambda path, a: np.save(path, triples(a)),
        "found.txt": lambda path, a: np.savetxt(path, np.column_stack(scipy.sparse.find(a))),
        "triples.csv": lambda path, a: pd.DataFrame(triples(a)).to_csv(path),
        "headed.csv": lambda path, a: pd.DataFrame(triples(a), columns=list("ijJ")).to_csv(path),
        "edgelist": lambda path, a: nx.write_edgelist(nx.from_numpy_array(a), path),
        "weighted": lambda path, a: nx.write_weighted_edgelist(nx.from_numpy_array(a), path),
        "edges.csv": lambda path, a: nx.to_pandas_edgelist(nx.from_numpy_array(a)).to_csv(path),
        "shuffled.csv": lambda path, a: nx.to_pandas_adjacency(
            nx.from_numpy_array(a), [*range(1, sites), 0]
        ).to_csv(path),
    }
    couplings = spin_glass(sites)
    read = read_all(lrh, "lrh.ReadHopping(%s)", write_all(tmp_path, writers, couplings))
    assert_all_like_npy(read)
    got = [[0 if x == "0" else float(x["decimal"]) for x in row] for row in read["numpy.npy"]]
    np.testing.assert_allclose(got, couplings, rtol=1e-14)


def test_mirrored_entries_may_differ_by_rounding(lrh: Path, tmp_path: Path) -> None:
    couplings = np.array([[0, 0.1 + 0.2], [0.3, 0]])
    paths = write_all(tmp_path, ARRAY_WRITERS, couplings)
    system = tmp_path / "system.json"
    system.write_text(json.dumps({"hopping": couplings.tolist(), "model": "ising"}))
    sources: list[list[str | Path]] = [["--hopping", p, "--model", "ising"] for p in paths]
    sources.append([system])
    (result,) = {run(lrh, "evaluate", "--order", "2", *source) for source in sources}
    assert "W_2 = 0.04500000000" in result


def test_npy_of_the_most_sites_loads(lrh: Path, tmp_path: Path) -> None:
    ring = np.roll(np.eye(2048), 1, axis=0)
    np.save(tmp_path / "ring.npy", -(ring + ring.T) / 2)
    code = f'm := lrh.ReadMatrix("{tmp_path}/ring.npy"); fmt.Println(m.Len(), m.At(2047, 0))'
    assert run(lrh, "eval", code) == "2048 -1/2\n"


def read_edges(lrh: Path, path: Path, *flags: str) -> Counter[frozenset[str]]:
    edges = json.loads(run(lrh, "convert", path, "--to", "json", *flags))["edges"]
    return Counter(frozenset((str(e["source"]), str(e["target"]))) for e in edges)


def through_graphviz(*flags: str) -> Writer:
    dot = require("graphviz", "dot")
    return text(lambda g: run(dot, *flags, stdin=nx.nx_pydot.to_pydot(g).to_string()))


@pytest.mark.parametrize("parallel", [False, True])
def test_graphs_keep_their_edges(lrh: Path, tmp_path: Path, parallel: bool) -> None:
    graph = nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=1)
    if parallel:
        graph = nx.MultiGraph(graph)
        graph.add_edges_from(list(graph.edges())[::3])
    writers: dict[str, Writer] = {
        name: lambda path, g, write=write: write(path, nx.to_numpy_array(g))  # type: ignore[misc]
        for name, write in (ARRAY_WRITERS | {"dense.mtx": scipy.io.mmwrite}).items()
    }
    writers |= {
        "sparse.npz": lambda path, g: scipy.sparse.save_npz(path, nx.to_scipy_sparse_array(g)),
        "sparse.mtx": lambda path, g: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)),
        "edges.npy": lambda path, g: np.save(path, list(g.edges())),
        "edges.txt": lambda path, g: np.savetxt(path, list(g.edges())),
        "pairs.csv": lambda path, g: pd.DataFrame(list(g.edges())).to_csv(path),
        "edges.csv": lambda path, g: nx.to_pandas_edgelist(g).to_csv(path),
        "shuffled.csv": lambda path, g: nx.to_pandas_adjacency(g, list(g)[::-1]).to_csv(path),
        "edgelist": lambda path, g: nx.write_edgelist(g, path),
        "adjlist": lambda path, g: nx.write_adjlist(g, path),
        "sparse6": lambda path, g: nx.write_sparse6(g, path),
        "pydot": lambda path, g: nx.nx_pydot.write_dot(g, path),
        "laid-out.dot": through_graphviz(),
        "canonical.dot": through_graphviz("-Tcanon"),
    }
    want = Counter(frozenset(map(str, edge)) for edge in graph.edges())
    paths = write_all(tmp_path, writers, graph)
    assert [path.name for path in paths if read_edges(lrh, path) != want] == []


@pytest.mark.parametrize("form", ["gml", "graphml", "gexf", "pajek", "multiline_adjlist"])
def test_other_formats_of_networkx_are_refused_by_name(
    lrh: Path, tmp_path: Path, form: str
) -> None:
    getattr(nx, f"write_{form}")(nx.petersen_graph(), tmp_path / "g")
    done = subprocess.run([lrh, "convert", tmp_path / "g"], capture_output=True, check=False)
    assert done.returncode != 0
    assert b"not read" in done.stderr


def test_a_vertex_named_7_is_not_the_number(lrh: Path) -> None:
    for nodes in (["7", "a", 3], ["7", "0", "1"], [7, "a", "b"]):
        graph = nx.path_graph(nodes, create_using=nx.MultiGraph)
        written = run(lrh, "convert", "--to", "json", stdin=json.dumps(nx.node_link_data(graph)))
        assert nx.utils.edges_equal(nx.node_link_graph(json.loads(written)).edges(), graph.edges())


def random_dot(generator: random.Random) -> str:
    """Use the grammar freely. Edges lead from a, b, c to x, y, z, so none is a loop."""
    pick = generator.choice

    def vertex(side: str) -> str:
        name = pick(side)
        return pick([f"{name}1", f'"{name}" + "1"', f"<{name}1>", f"{name}2:p:n", f'"{name}\\\n2"'])

    def end(side: str, depth: int = 0) -> str:
        if depth == 2 or generator.random() < 0.5:
            return ", ".join(vertex(side) for _ in range(pick([1, 1, 2])))
        opening = pick(["", "subgraph", f"subgraph {side}", f'SubGraph "{side}2"'])
        return f"{opening} {{ {'; '.join(end(side, depth + 1) for _ in range(pick([0, 1, 2])))} }}"

    def statement(depth: int = 0) -> str:
        match generator.randrange(7):
            case 0:
                return f"edge [multiplicity={pick('123')}]"
            case 1 if depth < 2:
                inner = ";\n".join(statement(depth + 1) for _ in range(2))
                return f"subgraph {pick('st')} {{ rank=same /* -- */ {inner} }}"
            case 2:
                return end(pick(["abc", "xyz"]))
        ends = [end("abc"), end("xyz"), end("abc")][: pick([2, 3])]
        return " -- ".join(ends) + pick(
            ["", "", " [multiplicity=2]", " [color=red; len=2][a=b]", key]
        )

    strict = pick(["", "", "strict "])
    key = "" if strict else " [key=k]"
    body = "; // remark\n".join(statement() for _ in range(6))
    return f"{strict}graph {{ a1; {body} }}\n"


def test_dot_is_read_as_graphviz_reads_it(lrh: Path) -> None:
    generator = random.Random(3)
    files = "".join(random_dot(generator) for _ in range(300))
    program = """
        BEG_G { printf("graph\\n") }
        N { printf("%s\\n", name) }
        E {
            string count;
            if (hasAttr($, "multiplicity")) count = aget($, "multiplicity"); else count = "";
            printf("%s %s 0%s\\n", tail.name, head.name, count);
        }
    """
    theirs = run(require("graphviz", "gvpr"), program, stdin=files).split("graph\n")[1:]
    ours = run(lrh, "convert", "--to", "json", stdin=files).splitlines()
    assert len(ours) == 300
    for line, listing in zip(ours, theirs, strict=True):
        want = nx.MultiGraph()
        for row in map(str.split, listing.splitlines()):
            want.add_node(row[0])
            want.add_edges_from([row[:2]] * (int(row[2]) or 1) if row[1:] else [])
        got = nx.node_link_graph(json.loads(line))
        assert set(got) == set(want)
        assert Counter(map(frozenset, got.edges())) == Counter(map(frozenset, want.edges()))
