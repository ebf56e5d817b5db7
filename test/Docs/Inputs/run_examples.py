"""Runs the examples of a page of the manual: run_examples.py PAGE FOLDER.

A block that starts with a comment such as `-- NAME.sub` or `// NAME.mlir` is saved under that name.
Each `$` line of a `console` block is run, and must print the lines below it, in which `...` stands
for anything. A program that no command mentions must check.
"""

import re
import subprocess
import sys
from pathlib import Path


def run(command, folder):
    return subprocess.run(command, shell=True, cwd=folder, text=True, timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def main():
    page, folder = Path(sys.argv[1]), Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    programs, commands = [], []
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.M | re.S):
        named = re.match(r"(?:--|//|#) (\w+\.\w+)\n", text)
        if named or language == "haskell":
            name = named[1]
            (folder / name).write_text(text)
            programs.append(name)
        elif language == "console":
            commands += [part.split("\n", 1) for part in re.split(r"^\$ ", text, flags=re.M)[1:]]

    failures = [] if programs else [f"{page} has no examples"]
    for command, expected in commands:
        done = run(command, folder)
        pattern = ".*".join(map(re.escape, expected.rstrip("\n").split("..."))) + "\n*"
        status = int("error:" in expected)
        if done.returncode != status or not re.fullmatch(pattern, done.stdout, re.S):
            failures.append(f"$ {command}\nexpected:\n{expected}"
                            f"got status {done.returncode} and:\n{done.stdout}")
    for name in programs:
        if not any(name in command for command, _ in commands):
            if (done := run(f"subtypec check {name}", folder)).returncode:
                failures.append(done.stdout)
    sys.exit("\n".join(failures) or None)


main()
