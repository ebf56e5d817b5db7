"""Checks programs again with their printed schemes as signatures: paste_back.py FILE..."""

import re
import subprocess
import sys
from pathlib import Path


def check(text, folder):
    done = subprocess.run(["subtypec", "check", "-I", folder, "-"], input=text,
                          text=True, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout.splitlines()


for path in map(Path, sys.argv[1:]):
    text = path.read_text()
    schemes = check(text, path.parent)
    signed = ", ".join(re.findall(r"^(\S+(?:, \S+)*) ::", text, re.M)).split(", ")
    added = [line for line in schemes if line.split(" :: ")[0] not in signed]
    assert added, f"{path} has no inferred scheme"
    assert len(check("\n".join([text, *added]), path.parent)) == len(schemes)
