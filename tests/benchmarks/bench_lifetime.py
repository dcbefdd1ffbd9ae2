"""Armour lives with the full breaking model, beside plain numpy with the short formulas."""

import resource
import time
from pathlib import Path

import numpy as np

import bohatei

FILE = Path(__file__).parents[2] / "docs" / "examples" / "armour.toml"


def plain(lives=5000, years=50, s=0.03, m=0.02):
    rng, shape = np.random.default_rng(0), (years, lives)
    H0 = (4.78 + 2.23 * rng.weibull(2, shape)) * rng.normal(1, 0.1, shape)
    h = 7.5 + 0.5 * np.sin(rng.uniform(0, 2 * np.pi, shape))
    r = s * h / H0
    kh = 2 * np.pi * r / np.sqrt(np.tanh(2 * np.pi * r))
    for _ in range(2):
        tanh = np.tanh(kh)
        kh -= (kh * tanh - 2 * np.pi * r) / (tanh + kh * (1 - tanh**2))
    Ks = (np.tanh(kh) * (1 + 2 * kh / np.sinh(2 * kh))) ** -0.5 + 0.0015 * r**-2.87 * s**1.27
    broken = 0.028 * s**-0.38 * np.exp(20 * m**1.5) * H0 + 0.52 * np.exp(4.2 * m) * h
    H = np.minimum(broken, np.minimum(max(0.92, 0.32 * s**-0.29 * np.exp(2.4 * m)), Ks) * H0)
    k = np.maximum(H * rng.normal(0.87, 0.09, shape) / (1.233 * (18.7 / 2.3) ** (1 / 3)) - 1.33, 0)
    damage = np.zeros(lives)
    for squared in 1000 * (k / 2.32) ** 10:
        mean = np.maximum(np.sqrt(damage**2 + squared) - damage, 0)
        damage += np.maximum(mean + 0.36 * np.sqrt(mean) * rng.standard_normal(lives), 0)
    return damage.mean()


def seconds(task):
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


print(f"First call, with imports and the table: {seconds(lambda: bohatei.lifetime(FILE)):.3f} s")
theirs, ours = (
    min(seconds(task) for _ in range(9)) for task in (plain, lambda: bohatei.lifetime(FILE))
)
print(f"5,000 lives: {ours:.3f} s against {theirs:.3f} s, {ours / theirs:.2f}x (at most 2)")
for lives in (10**5, 10**6):
    taken = seconds(lambda lives=lives: bohatei.lifetime(FILE, samples=lives))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{lives:,} lives: {taken:.2f} s, {memory:.0f} MB")
