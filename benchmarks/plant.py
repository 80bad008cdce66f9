"""`xlcalc plant`, from start to exit, on piles that are all different."""

from collections.abc import Iterator

from benchmarks import samples
from benchmarks.measuring import XLCALC, Bench, Row, Usage, duration, process

PILES, TYPES = 50_000, 6


def run(bench: Bench) -> Iterator[Row]:
    book = bench.scratch / "site.xlsx"
    book.write_bytes(samples.site_workbook())

    def sized(count: int, suffix: str, repeats: int) -> Usage:
        piles, output = bench.scratch / f"piles-{count}.csv", bench.scratch / f"plant{suffix}"
        if not piles.exists():
            piles.write_text(samples.pile_list(count))
        return process(*XLCALC, "plant", book, piles, "-o", output, "--types", str(TYPES), repeats=repeats)

    small = {suffix: sized(PILES, suffix, 3) for suffix in (".csv", ".xlsx")}
    for suffix, usage in small.items():
        met = usage.seconds < 10 and usage.megabytes < 1000
        yield Row(f"Plant of {PILES:,} piles, to {suffix}", _shown(usage), "", "", "under 10 s and 1 GB", met)
    large, tenth = sized(10 * PILES, ".xlsx", 1), small[".xlsx"]
    time, memory = large.seconds / tenth.seconds, large.megabytes / tenth.megabytes
    yield Row(
        f"Plant of {10 * PILES:,} piles, to .xlsx",
        _shown(large),
        f"{PILES:,} piles",
        f"{time:.1f} × the time, {memory:.1f} × the memory",
        "at most 11 × each",
        max(time, memory) <= 11,
    )


def _shown(usage: Usage) -> str:
    return f"{duration(usage.seconds)}, {usage.megabytes:.0f} MB"
