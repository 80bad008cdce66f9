"""Imports run one way, as docs/architecture.md describes."""

import ast
import graphlib
from pathlib import Path

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(base).with_suffix("").parts).removesuffix(".__init__"): path
    for base, package in ((ROOT, "xlcalc"), (ROOT / "udfs", "xlcalc_udfs"))
    for path in (base / package).rglob("*.py")
}


def imported(module):
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            found |= {name if (name := f"{node.module}.{each.name}") in MODULES else node.module for each in node.names}
        elif isinstance(node, ast.Import):
            found |= {each.name for each in node.names}
    return found & MODULES.keys()


def test_no_import_runs_in_a_circle():
    order = graphlib.TopologicalSorter({module: imported(module) for module in MODULES}).static_order()
    assert set(order) == MODULES.keys()


def test_only_the_command_line_knows_the_worksheet_functions():
    users = {module for module in MODULES if any(name.startswith("xlcalc_udfs") for name in imported(module))}
    assert [module for module in users if not module.startswith(("xlcalc_udfs", "xlcalc.cli"))] == []
