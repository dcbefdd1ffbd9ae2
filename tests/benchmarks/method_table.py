"""Prints the method-by-problem table of docs/reliability.md: Pf over the true Pf."""

import csv
import math
from pathlib import Path

import bohatei

FOLDER = Path(__file__).parents[1] / "validation" / "problems"
METHODS = [
    "fosm",
    "form",
    "sorm",
    "monte-carlo",
    "importance-sampling",
    "subset",
    "line-sampling",
    "auto",
]

print("| problem | true Pf |", " | ".join(METHODS), "|")
print("|---" * (len(METHODS) + 2) + "|")
for row in csv.DictReader((FOLDER / "answers.csv").read_text().splitlines()):
    cells = []
    for method in METHODS:
        limit = 10**7 if method == "monte-carlo" else None
        path, run = FOLDER / f"{row['problem']}.toml", bohatei.Run()
        estimate = bohatei.solve(path, method=method, samples=limit, run=run).estimate
        ratio = estimate.pf / float(row["pf"])
        cell = (
            "none"
            if math.isnan(ratio)
            else f"{ratio:.2f}"
            if 0.01 < ratio < 100
            else f"{ratio:.0e}"
        )
        cell = f"**{cell}**" if abs(ratio - 1) > 0.1 else cell
        cells.append(cell if estimate.status.trusted or math.isnan(ratio) else f"({cell})")
    print(f"| {row['problem']} | {float(row['pf']):.2e} |", " | ".join(cells), "|", flush=True)
