"""Record what a release promises to keep: `python -m scripts.freeze`, after `scripts.rebuild`.

It only adds. A release that is already recorded is never rewritten, or its tests would prove nothing.
"""

import json
import shutil
import sys
from typing import Any

from scripts.rebuild import ROOT, shipped_path
from xlcalc import __version__, templates
from xlcalc.book import recalculate_file
from xlcalc_udfs import CATALOGUE

RELEASES = ROOT / "tests" / "releases"


def interface() -> dict[str, Any]:
    """Each function's arguments, with the default of an optional one, and each template's defined names."""
    return {
        "functions": {
            name: [f"{each.name}={each.default!r}" if each.optional else each.name for each in function.arguments]
            for name, function in sorted(CATALOGUE.items())
        },
        "names": {
            name: sorted(recalculate_file(shipped_path(name, "en"), CATALOGUE).names) for name in templates.NAMES
        },
    }


def main() -> None:
    folder = RELEASES / __version__
    if folder.exists():
        sys.exit(f"{__version__} is already recorded: raise the version first")
    folder.mkdir(parents=True)
    for path in (
        *(shipped_path(name, "en") for name in templates.NAMES),
        shipped_path("tracker", "it").with_suffix(".xlsm"),
    ):
        shutil.copy(path, folder)
    (folder / "interface.json").write_text(json.dumps(interface(), indent=0) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
