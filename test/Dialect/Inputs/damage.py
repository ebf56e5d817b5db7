"""Runs a command on copies of a file with one byte changed, and prints the errors."""

import subprocess
import sys
from pathlib import Path

good, bad, *command = sys.argv[1:]
original = Path(good).read_bytes()
for position in range(4, min(len(original), 120)):
    # MLIR stores 0 before a number of eight bytes, and a small n as 2n + 1.
    for value in (0, 101):
        Path(bad).write_bytes(original[:position] + bytes([value]) + original[position + 1:])
        done = subprocess.run([*command, bad], capture_output=True, timeout=60)
        assert done.returncode in (0, 1), (position, value, done.stderr)
        print(done.stderr.decode("ascii", "replace").split("\n")[0])
