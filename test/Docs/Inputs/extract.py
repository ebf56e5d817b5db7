"""Prints a page's blocks of MLIR for --split-input-file, but none that has a given word."""

import re
import sys

page, *words = sys.argv[1:]
with open(page, encoding="utf-8") as file:
    blocks = re.findall("^```mlir\n(.*?)^```", file.read(), re.M | re.S)
print("// -----\n".join(block for block in blocks if not any(word in block for word in words)))
