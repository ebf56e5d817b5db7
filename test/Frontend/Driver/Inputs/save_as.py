"""Saves one program in the ways that editors do, in the folder that is given."""

import sys
from pathlib import Path

PROGRAM = """größe = let a = 1
            b = 2 in a + b
main = do
        print größe
        putStrLn "é"
"""
FORMS = {
    "plain": PROGRAM.encode(),
    "marked": PROGRAM.encode("utf-8-sig"),
    "crlf": PROGRAM.replace("\n", "\r\n").encode(),
    "tabs": PROGRAM.replace(" " * 8, "\t", 2).encode(),
    "wide": PROGRAM.encode("utf-16"),
    "unended": PROGRAM.rstrip().encode(),
    "a script": ("#!/usr/bin/env -S subtypec run\n" + PROGRAM).encode(),
    "legacy": PROGRAM.encode("cp1252"),
    "empty": b"",
}

for name, data in FORMS.items():
    Path(sys.argv[1], name + ".sub").write_bytes(data)
