import os
import subprocess
import sys

import pytest

KERNEL = """
from bohatei_plugins.physics.compiling import compiled

@compiled
def ratio(a, b):
    return a / b

print(ratio(3.0, 2.0), ratio(1.0, 0.0))
"""


@pytest.mark.parametrize("writable", [True, False])
def test_a_kernel_runs_with_or_without_a_place_for_its_cache(tmp_path, writable):
    (tmp_path / "kernel.py").write_text(KERNEL)
    home, temporary = tmp_path / "home", tmp_path / "temporary"
    temporary.mkdir()
    if not writable:
        # A file in a folder's place stops root too, which permissions would not.
        home.touch()
        (tmp_path / "__pycache__").touch()
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(home))
    environment = os.environ | places | {"NUMBA_CACHE_DIR": "", "TMPDIR": str(temporary)}
    done = subprocess.run(
        [sys.executable, tmp_path / "kernel.py"], env=environment, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("1.5 inf\n", "")
    assert bool(list(tmp_path.rglob("*.nbc"))) == writable
    assert not list(temporary.iterdir())
