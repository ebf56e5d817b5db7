"""Checks that each folder includes only what lies below it."""

import re
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)

DIALECT = ["llvm/", "mlir/", "subtype/", "mlir-dialect/", "lib/Support/"]

# What each folder may include, besides itself and system headers. Tools and
# tests may include anything.
LAYERS: dict[str, list[str]] = {
    "include/": ["llvm/", "mlir/", "mlir-c/", "subtype/"],
    "lib/Runtime/": ["subtype-c/Runtime.h"],
    "lib/Support/": ["llvm/"],
    "lib/Solver/": ["llvm/ADT/", "llvm/Support/", "lib/Support/"],
    "mlir-dialect/": DIALECT,
    "lib/Transforms/": DIALECT + ["lib/Solver/"],
    "lib/Conversion/": DIALECT + ["lib/Runtime/"],
    "lib/Execution/": DIALECT + ["lib/Runtime/"],
    "lib/Frontend/": DIALECT,
    "lib/Qualifiers/": DIALECT + ["clang/", "lib/Solver/"],
    "lib/Pipeline/": DIALECT,
    "lib/CAPI/": DIALECT + ["subtype-c/"],
}

# Any other header is the system's.
TRACKED = ("llvm/", "llvm-c/", "mlir/", "mlir-c/", "clang/", "subtype/", "subtype-c/",
           "mlir-dialect/", "lib/", "tools/", "test/", "../")


def check(files: list[Path]) -> bool:
    errors = []
    for path in files:
        layer = next((name for name in LAYERS if str(path).startswith(name)), None)
        if layer is None:
            if path.parts[0] == "lib":
                errors.append(f"{path}: error: its folder has no entry in LAYERS")
            continue
        allowed = tuple(LAYERS[layer] + [layer])
        text = path.read_text()
        for match in INCLUDE.finditer(text):
            header = match[1]
            if header.startswith(TRACKED) and not header.startswith(allowed):
                line = text.count("\n", 0, match.start(1)) + 1
                errors.append(f"{path}:{line}: error: {layer} may not include {header}")
    for error in errors:
        print(error)
    return not errors
