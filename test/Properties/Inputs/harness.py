"""Runs subtypec on generated programs, and shows the program when something is wrong."""

import subprocess
import sys


def fail(problem, source):
    numbered = "".join(f"{n:4} {line}\n" for n, line in enumerate(source.splitlines(), 1))
    sys.exit(f"{numbered}\n{problem}")


def subtypec(source, *arguments):
    done = subprocess.run(["subtypec", *arguments, "-"], input=source, capture_output=True,
                          text=True, timeout=300)
    if done.returncode != 0:
        fail(f"subtypec {' '.join(arguments)} exited with {done.returncode}:\n{done.stderr}",
             source)
    return done.stdout


def get_schemes(source, *options):
    lines = subtypec(source, "check", *options).splitlines()
    return dict(line.split(" :: ", 1) for line in lines)


def paste_back(source, *options):
    """Checks that each printed scheme is accepted as the signature of its definition."""
    schemes = get_schemes(source, *options)
    stated = {
        name.strip()
        for line in source.splitlines() if " :: " in line and not line[0].isspace()
        for name in line.split(" :: ")[0].removeprefix("extern ").split(",")
    }
    signatures = [f"{name} :: {scheme}\n" for name, scheme in schemes.items() if name not in stated]
    signed = source + "\n" + "".join(signatures)
    if get_schemes(signed, *options) != schemes:
        fail("the signatures changed the schemes", signed)
    return signed
