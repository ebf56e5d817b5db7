"""expect.py [OPTION...] FILE... -- [FLAG...]

Runs subtype-qual, which must warn once for each `!` in a comment such as `// !!` at the end of a
line, and nowhere else. After --check=const it also fixes a copy of the files, which must then
compile without a qualifier warning and leave nothing to suggest.
"""

import collections
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

split = sys.argv.index("--")
options = [word for word in sys.argv[1:split] if word.startswith("-")]
files = [Path(word) for word in sys.argv[1:split] if not word.startswith("-")]
flags = sys.argv[split + 1:]


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stderr


def count_warnings(output):
    pattern = r"^(\S+:\d+):\d+: warning: .*\[subtype-\S+\]$"
    return collections.Counter(re.findall(pattern, output, re.M))


expected = collections.Counter(
    {
        f"{file.name}:{number}": len(mark[1])
        for file in files
        for number, line in enumerate(file.read_text().splitlines(), 1)
        if (mark := re.search(r"// (!+)$", line))
    }
)
units = [file.name for file in files if file.suffix != ".h"]
with tempfile.TemporaryDirectory() as folder:
    for file in files:
        shutil.copy(file, folder)
    output = run(folder, "subtype-qual", *options, *units, "--", *flags)
    found = count_warnings(output)
    if found != expected:
        missed, unexpected = list(expected - found), list(found - expected)
        sys.exit(f"{output}\nmissed: {missed}\nunexpected: {unexpected}")
    if "--check=const" in options:
        output = run(folder, "subtype-qual", "--fix", *options, *units, "--", *flags)
        if "this is not fixed" in output:
            sys.exit(f"a suggestion fails when it is tried:\n{output}")
        strict = [
            "-Werror=cast-qual",
            "-Werror=incompatible-pointer-types",
            "-Werror=duplicate-decl-specifier",
        ]
        run(folder, "clang", "-fsyntax-only", *strict, *flags, *units)
        if left := run(folder, "subtype-qual", "--quiet", *options, *units, "--", *flags):
            sys.exit(f"left after --fix:\n{left}")
