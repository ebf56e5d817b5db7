"""Checks two promises on each .sub file of a folder: printed schemes check as signatures, and the
typing passes, run one by one, find the schemes that --subtype-infer finds."""

import subprocess
import sys
from pathlib import Path

from harness import fail, paste_back, subtypec


def print_schemes(ir, *passes):
    return subprocess.run(["subtype-opt", *passes, "--subtype-print-schemes", "-o", "/dev/null"],
                          input=ir, stdout=subprocess.PIPE, text=True, check=True).stdout


paths = sorted(Path(sys.argv[1]).glob("*.sub"))
assert paths
for path in paths:
    print(path.name, flush=True)
    source, search = path.read_text(), f"-I{path.parent}"
    paste_back(source, search)
    ir = subtypec(source, "emit", "--stage=ir", search)
    together = print_schemes(ir, "--subtype-infer")
    apart = print_schemes(ir, "--subtype-generate-constraints", "--subtype-normalize",
                          "--subtype-simplify")
    if differences := set(together.splitlines()) ^ set(apart.splitlines()):
        fail("\n".join(sorted(differences)), source)
