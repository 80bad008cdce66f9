"""Reading users' files: ten times the job, and the refusal of what is past a limit."""

import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import XLCALC, Bench, Row, duration, process
from xlcalc.core import limits
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE

_REFUSED = "import sys; from xlcalc.cli import main; sys.exit(main(sys.argv[1:]) != 2)"


def run(bench: Bench) -> Iterator[Row]:
    site, tests, log = (bench.scratch / name for name in ("ground.xlsx", "tests.xlsx", "log.csv"))
    site.write_bytes(library.build("tracker", "en", CATALOGUE))
    tests.write_bytes(library.build("load-tests", "en", CATALOGUE))
    out = "-o", bench.scratch / "read.xlsx", "--force"
    jobs = {
        "soundings": (10, _probes, ("soundings", site, log, "--soil", "sand", "--rig", "DPSH")),
        "logged load tests": (20, _logged, ("recalc", tests, "--set", f"tension_tests=@{log}")),
    }
    for name, (usual, text, command) in jobs.items():
        used = []
        for count in (usual, 10 * usual):
            log.write_text(text(count))
            used.append(process(*XLCALC, *command, *out, repeats=1))
        (few, few_mb), (many, many_mb) = used
        shown = (f"{duration(seconds)}, {megabytes:.0f} MB" for seconds, megabytes in reversed(used))
        ratio = max(many / few, many_mb / few_mb)
        yield Row(
            f"Read {10 * usual} {name}", next(shown), f"{usual}: {next(shown)}", f"{ratio:.1f}×", "≤ 10×", ratio <= 10
        )
    log.write_bytes(b"P1,1.5\n" * 2 * limits.TABLE_ROWS)
    for name, refused in (("cells", ("recalc", _huge(site))), ("rows", ("sweep", site, log, *out))):
        seconds, megabytes = process(sys.executable, "-c", _REFUSED, *refused)
        met = seconds <= 2 and megabytes <= 300
        yield Row(f"Refuse too many {name}", f"{duration(seconds)}, {megabytes:.0f} MB", "", "", "≤ 2 s, 300 MB", met)


def _probes(count: int) -> str:
    rows = (f"{step / 5};" + ";".join(str(2 + step // 8 * (3 + n % 5)) for n in range(count)) for step in range(1, 41))
    return "\n".join(["z;" + ";".join(f"P{n + 1}" for n in range(count)), *rows])


def _logged(count: int) -> str:
    rows = (f"T{n},North,{(20 + n / 9) * s / (40 + s):.3f},{s / 10}" for n in range(count) for s in range(1, 200))
    return "\n".join(["test,zone,load,displacement", *rows])


def _huge(source: Path) -> Path:
    row = b'<row r="1">' + b'<c r="A1"><v>1.5</v></c>' * 1000 + b"</row>"
    with (
        zipfile.ZipFile(source) as old,
        zipfile.ZipFile(path := source.with_stem("huge"), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            more = row * (limits.WORKBOOK_CELLS // 1000 + 1) * name.endswith("/sheet1.xml")
            new.writestr(name, old.read(name).replace(b"<sheetData>", b"<sheetData>" + more))
    return path
