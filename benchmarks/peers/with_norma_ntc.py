"""The exposure coefficient at many heights, by a loop over `norma-ntc`."""

import json
import sys
from pathlib import Path

from pyntc.actions.wind import wind_exposure_coefficient

from benchmarks.timing import fastest


def main(path: str) -> None:
    heights = json.loads(Path(path).read_text())

    def loop() -> list[float]:
        return [wind_exposure_coefficient(height, 3) for height in heights]

    print(json.dumps({"seconds": fastest(loop, 20), "values": loop()}))


if __name__ == "__main__":
    main(sys.argv[1])
