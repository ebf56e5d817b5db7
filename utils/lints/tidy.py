"""Runs clang-tidy in parallel, and remembers by content which files passed."""

import functools
import hashlib
import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lints.layering import INCLUDE

TIDY = "clang-tidy-22"
SEARCH_PATH = [Path("."), Path("include"), Path("build/include")]


def cache_folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(home) / "subtype" / "clang-tidy"


@functools.cache
def direct_includes(path: Path) -> list[Path]:
    """The project's own headers, generated ones too, that `path` names."""
    candidates = [folder / name for name in INCLUDE.findall(path.read_text())
                  for folder in [path.parent, *SEARCH_PATH]]
    return [Path(os.path.normpath(found)) for found in candidates if found.is_file()]


def fingerprint(source: Path, command: str, setup: bytes) -> str:
    """Covers all that the verdict depends on, but not where the checkout is."""
    inputs, pending = set(), [source]
    while pending:
        path = pending.pop()
        if path not in inputs:
            inputs.add(path)
            pending += direct_includes(path)
    digest = hashlib.sha256(setup + command.replace(os.getcwd(), "").encode())
    for path in sorted(inputs):
        digest.update(bytes(path) + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def check(files: list[Path]) -> bool:
    database = json.loads(Path("build/compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry["command"] for entry in database}
    setup = subprocess.check_output([TIDY, "--version"]) + Path(".clang-tidy").read_bytes()
    cache = cache_folder()
    cache.mkdir(parents=True, exist_ok=True)

    def check_one(source: Path) -> bool:
        stamp = cache / fingerprint(source, commands[source.resolve()], setup)
        if stamp.exists():
            return True
        result = subprocess.run([TIDY, "-p", "build", "--quiet", source], text=True,
                                capture_output=True, check=False)
        if result.returncode == 0:
            stamp.touch()
        else:
            print(result.stdout or result.stderr, end="", flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(check_one, [f for f in files if f.resolve() in commands])))
