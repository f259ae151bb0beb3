"""What users stored with the release opens, whole."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from .samples import DATA, TABLES, WRITTEN, evaluate, run, show_saved

PRINTED = json.loads((WRITTEN / "printed.json").read_text(encoding="utf-8"))


def holds(new: object, old: object) -> bool:
    """Tell whether new has all of old. Objects may have gained keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and holds(new[key], old[key]) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_saved_values_show_the_same_and_lose_nothing(lrh: Path, tmp_path: Path) -> None:
    shown = show_saved(lrh, tmp_path, tmp_path)
    for name, expected in PRINTED["saved"].items():
        assert shown[name].split() == expected.split(), name
        new, old = (json.loads((f / name).read_bytes()) for f in (tmp_path, WRITTEN / "saved"))
        assert holds(new["value"], old["value"]), f"{name} is now saved as {new}"


@pytest.mark.parametrize("name", PRINTED["systems"])
def test_system_files_give_the_same(lrh: Path, tmp_path: Path, name: str) -> None:
    results = evaluate(lrh, tmp_path, DATA / "systems" / name)
    assert holds(json.loads(results), json.loads(PRINTED["systems"][name]))


def falsify(table: Path) -> None:
    """Triple all the sums of a table or of its shard, under a valid checksum."""
    header, *entries, _ = table.read_text(encoding="utf-8").splitlines()
    text = header + "\n"
    for entry in entries:
        key, _, values = entry.rpartition(";")
        text += key + ";" + "".join(f" {3 * int(value)}" for value in values.split()) + "\n"
    table.write_bytes(f"{text}sha256 {hashlib.sha256(text.encode()).hexdigest()}\n".encode())


@pytest.mark.parametrize("name", TABLES)
def test_cached_tables_are_used(lrh: Path, tmp_path: Path, name: str) -> None:
    """The right series could have been computed anew. A wrong one must come from the table."""
    tables = WRITTEN / "tables" / name
    cache = shutil.copytree(tables, tmp_path / "intact")
    assert run(lrh, cache, TABLES[name]) == PRINTED["tables"][name]
    for table in tables.iterdir():
        cache = shutil.copytree(tables, tmp_path / table.stem)
        falsify(cache / table.name)
        assert run(lrh, cache, TABLES[name]) != PRINTED["tables"][name], f"{table.name} is unused"


@pytest.mark.parametrize("name", PRINTED["shards"])
def test_shards_of_listings_merge(lrh: Path, tmp_path: Path, name: str) -> None:
    merged = run(lrh, tmp_path, "merge", *(WRITTEN / "shards" / name).iterdir())
    assert merged == PRINTED["shards"][name]


@pytest.mark.parametrize("intact", [True, False])
def test_shards_of_a_table_merge_and_are_used(lrh: Path, tmp_path: Path, intact: bool) -> None:
    shards = list(shutil.copytree(WRITTEN / "shards" / "table", tmp_path / "shards").iterdir())
    for shard in [] if intact else shards:
        falsify(shard)
    run(lrh, tmp_path, "merge", *shards)
    assert (run(lrh, tmp_path, TABLES["plain"]) == PRINTED["tables"]["plain"]) == intact
