#!/usr/bin/env python3
"""A front end that knows nothing about types: calc.py FILE

The language is a part of Python: functions that return one expression, and then one expression
to print. Integers and floats mix, and each function works on both.
"""

import ast
import re
import subprocess
import sys
from pathlib import Path

ANY = "!subtype.unknown"
DECLARATIONS = """
subtype.promotion "calc.cast" [i64 <: f64]
subtype.op "calc.Add" : (a <: f64) => (a, a) -> a
subtype.op "calc.Sub" : (a <: f64) => (a, a) -> a
subtype.op "calc.Mult" : (a <: f64) => (a, a) -> a
subtype.op "calc.Div" : (f64, f64) -> f64
subtype.op "calc.Lt" : (a <: f64) => (a, a) -> i1
"""
# What each op becomes on integers, and on floats.
LOWERINGS = {
    "Add": ("addi", "addf"), "Sub": ("subi", "subf"), "Mult": ("muli", "mulf"),
    "Div": ("", "divf"), "Lt": ("cmpi slt,", "cmpf olt,"), "cast": ("sitofp", ""),
}


class Writer:
    """Writes untyped IR, in which every value has the type `ANY`."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.lines = [DECLARATIONS]

    def emit(self, text: str, node: ast.AST) -> str:
        name = f"%{len(self.lines)}"
        self.lines.append(f"{name} = {text} loc({self.locate(node)})")
        return name

    def locate(self, node: ast.AST) -> str:
        path = "".join(f"\\{byte:02x}" for byte in self.path.encode())
        return f'"{path}":{node.lineno}:{node.col_offset + 1}'

    def apply(self, callee: str, operands: list[ast.expr], node: ast.expr) -> str:
        values = ", ".join(map(self.expression, operands))
        types = ", ".join([ANY] * len(operands))
        return self.emit(f"{callee}({values}) : ({types}) -> {ANY}", node)

    def expression(self, node: ast.expr) -> str:
        kind = getattr(node, "op", None) or getattr(node, "ops", [None])[0]
        op = f'"calc.{type(kind).__name__}"'
        if isinstance(node, ast.Name):
            return f"%{node.id}"
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            text, name = (f"{node.value}", "i64") if type(node.value) is int else (
                f"{node.value:.17e}", "f64")
            constant = self.emit(f"arith.constant {text} : {name}", node)
            return self.emit(f"subtype.ascribe {constant} : {name} to ?", node)
        if isinstance(node, ast.BinOp) and op in DECLARATIONS:
            return self.apply(op, [node.left, node.right], node)
        if isinstance(node, ast.Compare) and op in DECLARATIONS and len(node.ops) == 1:
            return self.apply(op, [node.left, *node.comparators], node)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and not node.keywords:
            return self.apply(f"func.call @{node.func.id}", node.args, node)
        if isinstance(node, ast.IfExp):
            test = self.emit(f"subtype.ascribe {self.expression(node.test)} : ? to i1", node.test)
            result = f"%{len(self.lines)}"
            self.lines.append(f"{result} = scf.if {test} -> {ANY} {{")
            for branch, end in [(node.body, "} else {"), (node.orelse, "}")]:
                self.lines.append(f"scf.yield {self.expression(branch)} : {ANY} {end}")
            return result
        sys.exit(f"{self.path}:{node.lineno}: error: calc has no such expression")

    def function(self, header: str, body: ast.expr) -> None:
        self.lines.append(f"func.func {header} -> {ANY} {{")
        self.lines.append(f"return {self.expression(body)} : {ANY} }}")

    def statement(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Expr):
            self.function("@main()", node.value)
        elif (isinstance(node, ast.FunctionDef) and isinstance(body := node.body[0], ast.Return)
              and body.value):
            parameters = ", ".join(f"%{parameter.arg}: {ANY}" for parameter in node.args.args)
            self.function(f"private @{node.name}({parameters})", body.value)
        else:
            sys.exit(f"{self.path}:{node.lineno}: error: calc has no such statement")


def lower(found: re.Match[str]) -> str:
    name, operands, given = found.groups()
    result = " to f64" if name == "cast" else ""
    return f"arith.{LOWERINGS[name][given == 'f64']} {operands} : {given}{result}"


def run(command: list[str], text: str) -> str:
    done = subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE)
    return done.stdout if done.returncode == 0 else sys.exit(1)


def main(path: str) -> None:
    writer = Writer(path)
    for statement in ast.parse(Path(path).read_text(), path).body:
        writer.statement(statement)
    typed = run(["subtype-opt", "--allow-unregistered-dialect", "--subtype-elaborate"],
                "\n".join(writer.lines))
    lowered = re.sub(r'"calc\.(\w+)"\((.*)\) : \((\w+).*', lower, typed)
    print(run(["subtypec", "run", "-x=mlir", "-"], lowered), end="")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
