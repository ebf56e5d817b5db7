"""Checks that upstream's passes, at any stage, change neither schemes nor what a program does.

    upstream_passes.py FILE_OR_FOLDER...

A program is run. One with ops that MLIR has never heard of cannot be, so there the types that
those ops end up with are compared.
"""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path

from harness import fail, subtypec

PASSES = ["--canonicalize", "--cse", "--sccp", "--inline", "--remove-dead-values", "--symbol-dce"]
STAGES = ["untyped", "inferred", "explicit", "specialised"]
STEPS = ["--subtype-infer=generic-functions", "--subtype-insert-coercions", "--subtype-specialize"]
CLIENT_OP = re.compile(r'= ("(?!llvm)\w+\.[\w.]+")\(.*( : \(.*)')


def opt(ir, *flags):
    done = subprocess.run(["subtype-opt", "--allow-unregistered-dialect", *flags], input=ir,
                          capture_output=True, text=True)
    if done.returncode != 0:
        fail(f"subtype-opt {' '.join(flags)} failed:\n{done.stderr[:2000]}", "")
    return done.stdout


def get_client_ops(ir):
    found = sorted(set(CLIENT_OP.findall(ir)))
    assert found, ir
    return found


@cache
def run(lowered):
    Path("lowered.mlir").write_text(lowered)
    done = subprocess.run(["subtypec", "run", "-O0", "lowered.mlir"], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True)
    assert done.stdout, done.stderr
    return done.returncode, done.stdout


@cache
def observe(ir, stage, isClient):
    """Takes `ir` through the rest of the pipeline. Returns its schemes and its behaviour."""
    if isClient and stage == 0:
        return "", get_client_ops(opt(ir, "--subtype-elaborate"))
    last = (["--subtype-specialize=to-func"] if isClient
            else ["--subtype-specialize", "--convert-subtype-to-llvm"])
    schemes = opt(ir, *STEPS[stage:2], "--subtype-print-schemes", *last, "-o", "result.mlir")
    result = Path("result.mlir").read_text()
    return schemes, get_client_ops(result) if isClient else run(result)


def check(path):
    ir = path.read_text()
    if path.suffix == ".sub":
        ir = subtypec(ir, "emit", "--stage=ir", f"-I{path.parent}")
        if "@main" not in ir:
            return
    ir = opt(ir)
    isClient = path.suffix == ".mlir" and bool(CLIENT_OP.search(path.read_text()))
    behaviour = observe(ir, 0, isClient)[1]
    # These two refuse the region of an unregistered op, which might be a symbol table.
    refused = ["--inline", "--symbol-dce"] if path.name == "firrtl.mlir" else []
    passes = [flag for flag in PASSES if flag not in refused]
    changes = 0
    for stage, name in enumerate(STAGES):
        ir = opt(ir, STEPS[stage - 1]) if stage else ir
        # What all of them together leave alone, each of them does.
        if opt(ir, *passes) == ir:
            continue
        expected = observe(ir, stage, isClient)[0], behaviour
        for flags in [*([flag] for flag in passes), passes]:
            changed = opt(ir, *flags)
            changes += changed != ir
            if changed != ir and (found := observe(changed, stage, isClient)) != expected:
                sys.exit(f"{path}: {flags} on {name} IR gives\n{found}\nand not\n{expected}")
    print(f"{path.name}: the same after {changes} changes", flush=True)


for argument in map(Path, sys.argv[1:]):
    for path in sorted(argument.rglob("*")) if argument.is_dir() else [argument]:
        # The client has a dialect that only its own tool knows. The network has nothing of ours,
        # and upstream's folders crash on its unranked tensors.
        if (path.suffix in (".sub", ".mlir") and path.parent.name != "client"
                and path.name != "network.mlir"):
            check(path)
