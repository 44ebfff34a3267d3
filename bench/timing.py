"""Times commands side by side."""

import os
import subprocess
import tempfile
from dataclasses import dataclass


@dataclass
class Run:
    seconds: float  # CPU time, user and system, with that of its children
    status: int
    output: str


def run_once(command: list[str], text: str) -> Run:
    with tempfile.TemporaryFile("w+") as stdin, tempfile.TemporaryFile("w+") as stdout:
        print(text, file=stdin, flush=True)
        stdin.seek(0)
        child = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        return Run(usage.ru_utime + usage.ru_stime, child.returncode, stdout.read())


def race(commands: dict[str, list[str]], rounds: int, text: str = "", succeeds: bool = True) -> dict[str, Run]:
    """The quickest run of each command. They take turns, so that noise falls on all alike."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            run = run_once(command, text)
            if run.status < 0 or (run.status == 0) != succeeds:
                raise SystemExit(f"{' '.join(command)} ended with status {run.status}")
            runs[name].append(run)
    return {name: min(own, key=lambda run: run.seconds) for name, own in runs.items()}


def peak_megabytes(command: list[str]) -> float:
    """It needs GNU time, because a child of Python starts with Python's peak as its own."""
    with tempfile.NamedTemporaryFile("r") as report:
        run_once(["time", "--quiet", "--format=%M", f"--output={report.name}", *command], "")
        return int(report.read()) / 1024


def print_heading(*titles: str) -> None:
    """Starts a Markdown table."""
    print_row(*titles)
    print_row(*("---" for _ in titles))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
