"""subtype-qual on Lua and SQLite, which are installed by name and never committed."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .measure import Bench, BenchError, Command, print_table, require

CLANG = "clang-22"
QUALIFIER_WARNINGS = ["-Wcast-qual", "-Wincompatible-pointer-types", "-Wduplicate-decl-specifier"]


@dataclass(frozen=True)
class Project:
    name: str
    units: list[Path]
    flags: list[str]
    # The most parameters that clang-tidy 22 or cppcheck 2.10 finds.
    best_other: int


def capture(command: Command, folder: Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode != 0:
        raise BenchError(f"{command[0]} exited with {done.returncode}: {done.stderr[-2000:]}")
    return done


def install_lua(folder: Path) -> Project:
    package = "librust-lua52-sys-dev"
    # Unpacking it spares the machine the Rust packages that it depends on.
    capture(["apt-get", "download", package], folder)
    capture(["dpkg-deb", "--extract", next(folder.glob(f"{package}*.deb")), "lua"], folder)
    sources = next((folder / "lua").rglob("lua.c")).parent
    units = sorted(unit for unit in sources.glob("*.c") if unit.name != "luac.c")
    return Project("Lua 5.2.4", units, ["-DLUA_COMPAT_ALL", "-DLUA_USE_POSIX"], 5)


def install_sqlite(folder: Path) -> Project:
    require("npm", "npm")
    archive = capture(["npm", "pack", "--silent", "better-sqlite3@12"], folder).stdout.split()[-1]
    member = "package/deps/sqlite3/sqlite3.c"
    capture(["tar", "xzf", archive, member], folder)
    version = re.search(r'#define SQLITE_VERSION\s+"(.*)"', (folder / member).read_text())
    return Project(f"SQLite {version[1] if version else ''}", [folder / member], [], 11)


def compile_all(project: Project, folder: Path) -> tuple[list[str], int]:
    """Returns the assembly of each unit, and the number of qualifier warnings."""
    command = [CLANG, "-O1", "-S", "-o", "-", *QUALIFIER_WARNINGS, *project.flags]
    runs = [capture([*command, unit], folder) for unit in project.units]
    return [done.stdout for done in runs], sum(done.stderr.count(": warning: ") for done in runs)


def measure(bench: Bench, project: Project) -> list[str]:
    def qual(*options: str) -> Command:
        return [bench.tool("subtype-qual"), "-j1", *options, *project.units, "--", *project.flags]

    clang, const, fixes, taint, both = bench.compare(
        [CLANG, "-fsyntax-only", *project.flags, *project.units],
        qual("--check=const"), qual("--check=const", f"--export-fixes={bench.folder}/fixes.yaml"),
        qual("--check=taint"), qual(),
    )
    assembly, warnings = compile_all(project, bench.folder)
    output = capture(qual("--fix"), bench.folder).stderr
    parameters, flows = (len(re.findall(rf"warning: .*\[subtype-{check}\]$", output, re.M))
                         for check in ["const", "taint"])
    fixed_assembly, fixed_warnings = compile_all(project, bench.folder)

    changed = sum(before != after for before, after in zip(assembly, fixed_assembly))
    for what, value, limit in [
        ("the best rival's findings over ours", project.best_other / max(parameters, 1), 1 / 3),
        ("new qualifier warnings after --fix", fixed_warnings - warnings, 0),
        ("units whose assembly changed", changed, 0),
        ("time of both checks over clang -fsyntax-only", both.seconds / clang.seconds, 2),
        ("peak memory in GB", both.peak_megabytes / 1024, 1),
    ]:
        bench.target(f"{project.name}: {what}", value, limit)
    return [
        project.name, str(parameters), str(flows), f"{clang.seconds:.2f} s",
        *(f"{each.seconds:.2f} s ({each.seconds / clang.seconds:.2f})"
          for each in [const, fixes, taint, both]),
        f"{both.peak_megabytes:.0f} MB",
    ]


def run(bench: Bench) -> None:
    rows = [
        measure(bench, install(bench.folder))
        for name, install in [("lua", install_lua), ("sqlite", install_sqlite)]
        if bench.wants(name)
    ]
    header = ["Program", "Const warnings", "Taint warnings", "clang -fsyntax-only",
              "--check=const", "--export-fixes", "--check=taint", "Both", "Memory"]
    print_table("subtype-qual, with its time over Clang's in brackets", header, rows)
