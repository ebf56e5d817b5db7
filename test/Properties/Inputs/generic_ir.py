"""Reads MLIR's generic form, as subtype-opt prints it: one op on each line."""

import re
import subprocess
from dataclasses import dataclass, field

OP = re.compile(r'\s*(?:(%\w+)(?::\d+)? = )?"([\w.]+)"\(([^)]*)\)(.*)')


@dataclass
class Op:
    name: str
    result: str
    operands: list
    text: str
    regions: list = field(default_factory=list)

    def attribute(self, name):
        found = re.search(rf'\b{name} = [@"]?([\w.-]+)', self.text)
        return found and found[1]

    @property
    def type(self):
        return self.text.rsplit(" -> ", 1)[1].strip()

    @property
    def operand_types(self):
        return re.findall(r"[^(), ]+", self.text.rsplit(" : ", 1)[1].split(" -> ")[0])


@dataclass
class Region:
    arguments: dict = field(default_factory=dict)
    ops: list = field(default_factory=list)


def parse(text):
    top = Op("", "", [], "", [Region()])
    stack = [top]
    for line in text.splitlines():
        stripped = line.strip()
        if stripped.startswith("^bb"):
            stack[-1].regions[-1].arguments = dict(re.findall(r"(%\w+): ([^,)]+)", line))
        elif stripped.startswith("}, {"):
            stack[-1].regions.append(Region())
        elif stripped.startswith("})"):
            stack.pop().text += stripped
        elif found := OP.match(line):
            op = Op(found[2], found[1], re.findall(r"%[\w#]+", found[3]), found[4])
            stack[-1].regions[-1].ops.append(op)
            if line.endswith("({"):
                op.regions.append(Region())
                stack.append(op)
    return top.regions[0].ops


def run_all(programs, flags):
    """Runs the passes on each program, and gives its ops, or None if it is refused."""
    source = "// -----\n".join(f"module @p{n} {{\n{text}}}\n" for n, text in enumerate(programs))
    done = subprocess.run(
        ["subtype-opt", "--allow-unregistered-dialect", "--split-input-file",
         "--mlir-print-op-generic", "--mlir-print-local-scope", *flags],
        input=source, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr[-2000:]
    modules = {op.attribute("sym_name"): op.regions[0].ops for op in parse(done.stdout)}
    return [modules.get(f"p{n}") for n in range(len(programs))]
