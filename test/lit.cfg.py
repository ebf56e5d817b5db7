"""Configuration for lit, which defines `config` before it runs this file."""

import os
import platform
import shlex
import shutil
import sys

import lit.formats

config.name = "Subtype"
config.test_format = lit.formats.ShTest(execute_external=False)
config.suffixes = [".mlir", ".sub", ".c", ".cpp", ".test"]
config.excludes = ["Inputs", "Unit"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(config.subtype_build_dir, "test")

# Our tools come first, then FileCheck, not, split-file, mlir-opt and clang.
config.environment["PATH"] = os.pathsep.join([
    os.path.join(config.subtype_build_dir, "bin"),
    config.llvm_tools_dir,
    os.environ["PATH"],
])
for name in ["HOME", "CCACHE_DIR", "XDG_CACHE_HOME", "CMAKE_BUILD_PARALLEL_LEVEL"]:
    if name in os.environ:
        config.environment[name] = os.environ[name]
# Fails any pattern of ours that changes the IR behind its rewriter.
config.environment["SUBTYPE_CHECK_REWRITES"] = "1"

# Lowers the explicit IR on standard input as it is, and runs it by way of stock
# tools without optimisation, so whatever witnesses it has are passed at run time.
config.substitutions.append((
    "%{run-generic}",
    "subtype-opt --convert-subtype-to-llvm | mlir-translate --mlir-to-llvmir -o %t.ll"
    " && clang -Wno-override-module %t.ll %{lib}/libSubtypeRuntime.a -lgc -lm -o %t.exe && %t.exe",
))

for name, path in [
    ("%{source}", config.subtype_source_dir),
    ("%{examples}", os.path.join(config.subtype_source_dir, "examples")),
    ("%{build}", config.subtype_build_dir),
    ("%{lib}", os.path.join(config.subtype_build_dir, "lib")),
    ("%{llvm-include}", config.llvm_include_dir),
    ("%{llvm-lib}", config.llvm_library_dir),
    ("%{cmake}", config.cmake),
    ("%{cpack}", os.path.join(os.path.dirname(config.cmake), "cpack")),
    ("%{cxx}", config.compiler),
    ("%{python}", sys.executable),
]:
    config.substitutions.append((name, shlex.quote(path)))

if platform.machine() == "x86_64":
    config.available_features.add("x86")
if os.environ.get("SUBTYPE_SLOW_TESTS"):
    config.available_features.add("slow")
if shutil.which("dpkg-shlibdeps") and shutil.which("file"):
    config.available_features.add("dpkg")
if config.subtype_assertions.upper() in ("ON", "TRUE", "YES", "1"):
    config.available_features.add("asserts")
if config.subtype_sanitizers:
    config.available_features.add("sanitizers")
    # The prebuilt LLVM does not unpoison what our inlined allocators poison.
    # Reports go to files, since a notice about swapcontext would mix with a program's output.
    log = os.path.join(config.test_exec_root, "sanitizer")
    config.environment["ASAN_OPTIONS"] = f'allow_user_poisoning=0:log_path="{log}"'
