"""Runs passes through ctypes:  host.py LIBRARY"""

import ctypes
import sys
import threading
from ctypes import CFUNCTYPE, c_bool, c_int8, c_size_t, c_void_p

# Unlike CDLL, PyDLL holds the interpreter's lock during a call, as MLIR's bindings do. A
# callback from any other thread would wait for it for ever.
library = ctypes.PyDLL(sys.argv[1])


class StringRef(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("length", c_size_t)]


def call(name, *arguments, returns=c_void_p):
    """Each handle of the C API is a struct of one pointer, and travels as that pointer."""
    function = getattr(library, name)
    function.restype = returns
    result = function(*(StringRef(ctypes.cast(each, c_void_p), len(each))
                        if isinstance(each, bytes) else each for each in arguments))
    return c_void_p(result) if returns is c_void_p else result


Printer = CFUNCTYPE(None, StringRef, c_void_p)


def to_text(name, handle):
    parts = []
    call(name, handle, Printer(lambda s, _: parts.append(ctypes.string_at(s.data, s.length))), None)
    return b"".join(parts).decode()


@CFUNCTYPE(c_int8, c_void_p, c_void_p)
def report(diagnostic, _):
    where = "this" if threading.current_thread() is threading.main_thread() else "another"
    print(f"on {where} thread:", to_text("mlirDiagnosticPrint", c_void_p(diagnostic)))
    return 1


registry = call("mlirDialectRegistryCreate")
call("mlirRegisterAllDialects", registry)
call("mlirDialectHandleInsertDialect", call("mlirGetDialectHandle__subtype__"), registry)
context = call("mlirContextCreateWithRegistry", registry, c_bool(True))
call("mlirContextSetAllowUnregisteredDialects", context, c_bool(True))
call("mlirContextAttachDiagnosticHandler", context, report, None, None)
call("mlirRegisterSubtypePasses")
call("mlirRegisterTransformsPasses")


def run(pipeline, source):
    module = call("mlirModuleGetOperation", call("mlirModuleCreateParse", context, source.encode()))
    manager = call("mlirPassManagerCreate", context)
    assert call("mlirOpPassManagerAddPipeline", call("mlirPassManagerGetAsOpPassManager", manager),
                pipeline.encode(), Printer(lambda *_: None), None, returns=c_int8)
    succeeded = call("mlirPassManagerRunOnOp", manager, module, returns=c_int8)
    print(f"{pipeline}:", "ok\n" + to_text("mlirOperationPrint", module) if succeeded else "failed")
    call("mlirPassManagerDestroy", manager)


run("subtype-infer", "subtype.def @id(%x) { subtype.yield %x }")
run("subtype-elaborate,canonicalize", """
    subtype.promotion "toy.cast" [i8 <: i32]
    func.func @f(%x: i8) -> i32 { %r = subtype.ascribe %x : i8 to i32  return %r : i32 }""")

FAULTY = "module { subtype.def @f() { %r = subtype.ref @missing  subtype.yield %r } }"
for name in ["infer", "elaborate", "generate-constraints", "simplify"]:
    run(f"subtype-{name}", FAULTY)
run("builtin.module(subtype-infer)", FAULTY + FAULTY.replace("missing", "absent"))
call("mlirContextDestroy", context)
