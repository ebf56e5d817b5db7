"""Running commands side by side, and reporting what they cost."""

import math
import os
import platform
import re
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class BenchError(Exception):
    """A benchmark could not be run, or gave a wrong answer."""


@dataclass(frozen=True)
class Measurement:
    seconds: float  # User and system CPU time, which other load disturbs least.
    wall_seconds: float
    peak_megabytes: float
    output: str


@dataclass
class Bench:
    """What a topic works with. Commands run in `folder`, which is temporary."""

    tools: Path
    folder: Path
    runs: int
    only: str
    missed: int = 0

    def tool(self, name: str) -> Path:
        path = self.tools / name
        if not path.exists():
            raise BenchError(f"{path} is missing; run utils/build")
        return path

    def wants(self, name: str) -> bool:
        return self.only in name

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text)
        return path

    def run_once(self, command: Command, timeout: int = 300) -> Measurement:
        """Runs a command that must succeed."""
        # A child of this large process would inherit its peak memory; one of GNU time does not.
        require("/usr/bin/time", "time")
        words = [str(word) for word in command]
        with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as output, \
                tempfile.TemporaryFile("w+") as errors:
            start = time.perf_counter()
            child = subprocess.Popen(
                ["timeout", str(timeout), "/usr/bin/time", "-f", "%M", "-o", peak.name, *words],
                cwd=self.folder, stdin=subprocess.DEVNULL, stdout=output, stderr=errors,
            )
            _, status, usage = os.wait4(child.pid, 0)
            wall_seconds = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode != 0:
                errors.seek(0)
                raise BenchError(
                    f"{shlex.join(words)} exited with {child.returncode}: {errors.read(2000)}"
                )
            output.seek(0)
            seconds = usage.ru_utime + usage.ru_stime
            return Measurement(seconds, wall_seconds, int(peak.read()) / 1024, output.read())

    def compare(self, *commands: Command) -> list[Measurement]:
        """Returns the medians of each command. They take turns, so that drift hits all alike."""
        rounds = [[self.run_once(command) for command in commands] for _ in range(self.runs)]
        return [
            Measurement(
                statistics.median(sample.seconds for sample in samples),
                statistics.median(sample.wall_seconds for sample in samples),
                statistics.median(sample.peak_megabytes for sample in samples),
                samples[0].output,
            )
            for samples in zip(*rounds)
        ]

    def target(self, what: str, value: float, limit: float) -> None:
        """Reports a figure that should be at most `limit`. A miss makes the exit status 1."""
        met = value <= limit
        self.missed += not met
        print(f"{'met' if met else 'MISSED'}: {what} is {value:.2f}, target at most {limit:.2f}")


def require(program: str, package: str) -> None:
    """Installs a Debian package unless its program is already there."""
    if shutil.which(program):
        return
    print(f"Installing {package}")
    apt = [*([] if os.geteuid() == 0 else ["sudo"]), "apt-get"]
    try:
        subprocess.run([*apt, "update"], check=True)
        subprocess.run([*apt, "install", "-y", package], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise BenchError(f"cannot install {package}: {error}") from error


def require_ocaml() -> None:
    require("ocamlopt", "ocaml-nox")


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(statistics.fmean(math.log(value) for value in values))


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Prints Markdown, ready for docs/performance.md."""
    widths = [max(len(cell) for cell in column) for column in zip(header, *rows)]
    print(f"\n{title}\n")
    for row in [header, ["-" * width for width in widths], *rows]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")
    print()


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.M)
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"
