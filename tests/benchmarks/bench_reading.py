"""Reading 27 years of hourly levels, beside another installation. Give that one's python."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

TIMED = """
import sys, time, bohatei
bohatei.registry.registry()
start = time.process_time()
record = bohatei.read_records(sys.argv[1], "sea_level")
print(time.process_time() - start, len(record.times), round(record.values.sum(), 3))
"""
REPEATS = 3

times = np.arange("1990-01-01", "2017-01-01", dtype="M8[h]").tolist()
millimetres = (2000 + 900 * np.sin(np.arange(len(times)) * 0.5059)).astype(int).tolist()
LAYOUTS = {
    "iso.csv": ("time (UTC),level (mm)\n", "{t:%Y-%m-%d %H:%M},{v}\n"),
    "european.csv": ("date;time;level (mm);flag\n", "{t:%d.%m.%Y;%H:%M};{v},0;1\n"),
    "spaces.txt": ("time level_mm\n", "{t:%Y-%m-%d %H:%M} {v}\n"),
    "uhslc.csv": ("", "{t.year},{t.month},{t.day},{t.hour},{v}\n"),
}


def write_files(folder):
    for name, (header, row) in LAYOUTS.items():
        rows = (row.format(t=t, v=v) for t, v in zip(times, millimetres, strict=True))
        (folder / name).write_text(header + "".join(rows))
    book = openpyxl.Workbook()
    book.active.append(["time (UTC)", "level (mm)"])
    for row in zip(times, millimetres, strict=True):
        book.active.append(row)
    book.save(folder / "book.xlsx")


def timed(python, path):
    """CPU seconds, and what was read."""
    run = subprocess.run([python, "-c", TIMED, path], capture_output=True, text=True, check=True)
    seconds, *read = run.stdout.split()
    return float(seconds), read


with tempfile.TemporaryDirectory() as name:
    write_files(Path(name))
    print(f"{len(times)} hours; least CPU time of {REPEATS} runs")
    for path in sorted(Path(name).iterdir()):
        pairs = [(timed(sys.executable, path), timed(sys.argv[1], path)) for _ in range(REPEATS)]
        (ours, read), (theirs, other_read) = map(min, zip(*pairs, strict=True))
        same = "the same values" if read == other_read else "OTHER VALUES"
        print(f"{path.name:14} this {ours:5.2f} s, other {theirs:5.2f} s, {same}")
