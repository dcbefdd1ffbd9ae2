"""The whole calibration on two workers, and how its time grows with the number of cases."""

import tempfile
import time
from pathlib import Path

import bohatei

TABLE = Path(__file__).parents[2] / "docs" / "examples" / "breakwaters.csv"

header, *rows = TABLE.read_text().splitlines()[2:]
with tempfile.TemporaryDirectory() as folder:
    for chosen in (rows[:2], rows[5::10], rows):  # the first only warms up
        path = Path(folder) / "cases.csv"
        path.write_text("\n".join([header, *chosen]))
        start = time.perf_counter()
        bohatei.calibrate(path, run=bohatei.Run(workers=2))
        taken = time.perf_counter() - start
        if len(chosen) > 2:
            print(f"{len(chosen)} cases: {taken:.0f} s, {taken / len(chosen):.2f} s a case")
