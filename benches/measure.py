"""Running nqrs as a child process, and comparing what it cost with a target."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass


@dataclass
class Run:
    code: int
    wall: float
    cpu: float
    megabytes: float
    output: bytes

    def lines(self):
        return [json.loads(line) for line in self.output.splitlines()]

    def summary(self):
        return json.loads(self.output.splitlines()[-1])


def measure(*command):
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        cpu = usage.ru_utime + usage.ru_stime
        return Run(child.returncode, wall, cpu, usage.ru_maxrss / 1024, output.read())


def median(runs):
    return sorted(runs, key=lambda run: run.cpu)[len(runs) // 2]


class Bench:
    """Prints a Markdown row for each figure, and remembers the targets that were missed."""

    def __init__(self, binary):
        self.binary = binary
        self.missed = []
        print("| figure | measured | target | |\n|---|---|---|---|")

    def nqrs(self, *args):
        """A run that is not accepted did less work, so it counts as a miss."""
        run = measure(self.binary, *args, "--format", "json")
        if run.code != 0:
            self.row(f"exit code of `nqrs {' '.join(map(str, args))}`", run.code, "", at_most=0)
        return run

    def row(self, figure, value, unit, at_most=None):
        missed = at_most is not None and not 0 <= value <= at_most
        target = "" if at_most is None else f"at most {at_most:.4g} {unit}".strip()
        verdict = "MISSED" if missed else ""
        print(f"| {figure} | {value:.4g} {unit} | {target} | {verdict} |", flush=True)
        if missed:
            self.missed.append(figure)
