#!/usr/bin/env python3
"""Measures a release build of nqrs against Nqthm's times for its own examples.

CORPUS is a folder of Nqthm's example files with `baseline.tsv`: the CPU seconds that Nqthm took
for each, and a row `calibration` with those of `xz -9e -T1` on bevier/kit.events. Nqthm's times
are scaled to this machine by running the same command before and after.
"""

import argparse
import csv
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from measure import Bench, measure, median

REPOSITORY = Path(__file__).resolve().parent.parent
KIT = "bevier/kit.events"
SMALL_MACHINE = "basic/small-machine.events"
# Nqthm's time for the events of the small machine up to `times-correct`.
TIMES_SECONDS = 0.11


class Corpus:
    def __init__(self, folder):
        self.folder = folder
        with open(folder / "baseline.tsv") as table:
            rows = csv.DictReader(table, delimiter="\t")
            self.seconds = {row["name"]: float(row["cpu_seconds"]) for row in rows}
        self.calibration = self.seconds.pop("calibration")

    def calibrated(self, work):
        """The result of `work`, and the factor by which this machine is slower."""
        before = measure("xz", "-9e", "-T1", "-c", self.folder / KIT).cpu
        result = work()
        after = measure("xz", "-9e", "-T1", "-c", self.folder / KIT).cpu
        return result, (before + after) / 2 / self.calibration


def times(bench, corpus, _):
    script = REPOSITORY / "events/times.ev"
    run, scale = corpus.calibrated(
        lambda: median([bench.nqrs("run", "--no-cache", "--jobs", 1, script) for _ in range(11)])
    )
    bench.row("events/times.ev, cold, CPU", run.cpu, "s", at_most=TIMES_SECONDS * scale)
    bench.row("events/times.ev, peak memory", run.megabytes, "MB", at_most=50)


def whole(bench, corpus, scratch):
    def check(jobs, cache, folder=corpus.folder):
        return bench.nqrs("check", folder, "--jobs", jobs, "--cache-dir", scratch / cache)

    cold, scale = corpus.calibrated(lambda: check(1, "serial"))
    nqthm = sum(corpus.seconds.values()) * scale
    bench.row("Nqthm on the corpus, scaled, CPU", nqthm, "s")
    bench.row("corpus, cold, one thread, CPU", cold.cpu, "s", at_most=nqthm / 5)
    bench.row("corpus, peak memory", cold.megabytes, "MB")

    spent = Counter()
    for event in cold.lines()[:-1]:
        spent[Path(event["file"]).relative_to(corpus.folder).as_posix()] += event["ms"] / 1000
    slow_for_nqthm = {name: seconds for name, seconds in corpus.seconds.items() if seconds > 1}
    ratio, name = max((spent[name] / (s * scale), name) for name, s in slow_for_nqthm.items())
    bench.row(f"worst time of a file over Nqthm's ({name})", ratio, "", at_most=1)

    warm = check(1, "serial")
    bench.row("corpus, warm, one thread, wall", warm.wall, "s", at_most=cold.wall / 10)
    bench.row("corpus, warm, proofs attempted", warm.summary()["attempted"], "", at_most=0)

    for name in corpus.seconds:
        copy = scratch / "relaid" / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        text = (corpus.folder / name).read_bytes()
        copy.write_bytes(b"; A new comment.\n" + text.replace(b"\n(", b"\n\n  ("))
    relaid = check(1, "serial", scratch / "relaid")
    bench.row("corpus, after a change of layout, wall", relaid.wall, "s", at_most=cold.wall / 10)
    bench.row("corpus, after that change, attempted", relaid.summary()["attempted"], "", at_most=0)

    parallel = check(2, "parallel")
    bench.row("corpus, cold, wall with two threads over one", parallel.wall / cold.wall, "", 0.6)


def memory(bench, corpus, _):
    """Each file with its libraries, cold. The largest are enough to find the peak."""
    largest = sorted(corpus.seconds, key=corpus.seconds.get)[-6:]
    for name in largest:
        run = bench.nqrs("run", "--no-cache", "--jobs", 1, corpus.folder / name)
        bench.row(f"{name}, peak memory", run.megabytes, "MB", at_most=1000)


def edits(bench, corpus, scratch):
    def replay(name, text, *options):
        path = scratch / Path(name).name
        path.write_bytes(text)
        return bench.nqrs("run", path, "--cache-dir", scratch / "edits", *options)

    kit = (corpus.folder / KIT).read_bytes()
    serial = replay(KIT, kit, "--jobs", 1)
    parallel = replay(KIT, kit, "--jobs", 2, "--no-cache")
    bench.row("kit, cold, one thread, wall", serial.wall, "s")
    bench.row("kit, cold, wall with two threads over one", parallel.wall / serial.wall, "", 0.7)

    # Renaming a variable of the last lemma leaves it true, and makes it a new obligation.
    last = kit.upper().rindex(b"(PROVE-LEMMA")
    edited = replay(KIT, kit[:last] + re.sub(rb"(?<=\s)I(?=[\s)])", b"J", kit[last:]))
    bench.row("kit, after an edit to the last lemma, wall", edited.wall, "s", at_most=1)
    bench.row("kit, after that edit, attempted", edited.summary()["attempted"], "", at_most=1)
    bench.row("kit, with it undone, attempted", replay(KIT, kit).summary()["attempted"], "", 0)

    machine = (corpus.folder / SMALL_MACHINE).read_bytes()
    replay(SMALL_MACHINE, machine)
    start = b"(boot-strap nqthm)"
    added = b"""(defn leaves (x) (if (listp x) (plus (leaves (car x)) (leaves (cdr x))) 1))
                (prove-lemma leaves-is-positive (rewrite) (lessp 0 (leaves x)))"""
    grown = replay(SMALL_MACHINE, machine.replace(start, start + added, 1))
    bench.row("small machine, two new first events, attempted", grown.summary()["attempted"], "", 2)


SUITES = {"times": times, "edits": edits, "corpus": whole, "memory": memory}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("--suite", action="append", choices=SUITES, help="default: all")
    parser.add_argument("--nqrs", type=Path, default=REPOSITORY / "target/release/nqrs")
    args = parser.parse_args()
    bench, corpus = Bench(args.nqrs), Corpus(args.corpus.resolve())
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.suite or SUITES:
            SUITES[name](bench, corpus, Path(scratch))
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
