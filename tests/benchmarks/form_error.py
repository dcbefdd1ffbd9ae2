"""Prints the table of docs/design.md: FORM's system β beside sampling of the true union."""

from pathlib import Path
from statistics import fmean

import bohatei

TABLE = Path(__file__).parents[2] / "docs" / "examples" / "breakwaters.csv"

run, pairs = bohatei.Run(workers=2), {}
for case in bohatei.load_cases(TABLE)[::4]:
    designed = bohatei.design(case, step=0.05).case
    sampled = bohatei.assess(designed.case, system="union-sampling", run=run).case.system
    pairs.setdefault(case.structure.name, []).append((designed.system, sampled))
print("| type | cases | β FORM | β sampled | greatest difference | sampled Pf over FORM's |")
print("|---|---|---|---|---|---|")
for kind, both in pairs.items():
    form, sampled = (fmean(pair[i].beta for pair in both) for i in (0, 1))
    worst = max((b.beta - a.beta for a, b in both), key=abs)
    ratio = fmean(b.pf / a.pf for a, b in both)
    print(f"| {kind} | {len(both)} | {form:.2f} | {sampled:.2f} | {worst:+.2f} | {ratio:.2f} |")
