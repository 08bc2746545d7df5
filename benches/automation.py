#!/usr/bin/env python3
"""Counts the problems that are proved without help: the TIP suites, and files of bare lemmas."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import measure

REPOSITORY = Path(__file__).resolve().parent.parent

# The least share of each suite that must be proved. No goal of `false` may be.
TIP_TARGETS = {"isaplanner": 0.95, "prod": 0.90, "tip2015": 0.35}
UNAIDED_TARGET = 215 / 267


def run(args, *words):
    options = ["--no-cache", "--jobs", 1, "--timeout", args.timeout, "--format", "json"]
    return measure(args.nqrs, "run", *options, "--engine", args.engine, *words)


def tip_suite(args, folder):
    """The verdict and the CPU seconds of each problem."""
    flags = ["--assume-terminating"] if args.assume_terminating else []
    problems = sorted(folder.glob("*.smt2"))
    with ThreadPoolExecutor(args.processes) as pool:
        runs = pool.map(lambda problem: run(args, *flags, problem), problems)
        return {problem.stem: (it.code == 0, it.cpu) for problem, it in zip(problems, runs)}


def unaided_lemmas(args):
    lines = run(args, "--keep-going", "-L", args.library_path, args.unaided).lines()
    own = [line for line in lines if Path(line.get("file", "")).name == args.unaided.name]
    lemmas = [line for line in own if line.get("event") == "prove-lemma"]
    return {it["name"]: (it["status"] == "accepted", it["ms"] / 1000) for it in lemmas}


def report(args, name, results, least, most=1.0):
    """Prints a row, and says whether the share that was proved is within its bounds."""
    proved = sorted(seconds for is_proved, seconds in results.values() if is_proved)
    failed = sorted(seconds for is_proved, seconds in results.values() if not is_proved)
    is_met = bool(results) and least <= len(proved) / len(results) <= most
    times = [f"{times[len(times) // 2]:.3f} s" if times else "" for times in (proved, failed)]
    verdict = "" if is_met else "MISSED"
    print(f"| {name} | {len(proved)} of {len(results)} | {' | '.join(times)} | {verdict} |", flush=True)
    if args.list and most > 0:
        print(*(problem for problem, result in results.items() if not result[0]), file=sys.stderr)
    return is_met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tip", type=Path, help="a folder with a subfolder for each TIP suite")
    parser.add_argument("--suite", action="append", choices=[*TIP_TARGETS, "false"], help="default: all")
    parser.add_argument("--unaided", type=Path, help="an event file of lemmas without hints")
    parser.add_argument("-L", "--library-path", default=".", help="where its library is")
    parser.add_argument("--assume-terminating", action="store_true")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--timeout", default="10")
    parser.add_argument("--processes", type=int, default=1, help="TIP problems to run at once")
    parser.add_argument("--list", action="store_true", help="name the problems that are not proved")
    parser.add_argument("--nqrs", type=Path, default=REPOSITORY / "target/release/nqrs")
    args = parser.parse_args()
    if not (args.tip or args.unaided):
        parser.error("give --tip or --unaided")

    print("| suite | proved | median proof | median failure | |\n|---|---|---|---|---|")
    met = []
    if args.unaided:
        met.append(report(args, args.unaided.stem, unaided_lemmas(args), UNAIDED_TARGET))
    for suite in (args.suite or [*TIP_TARGETS, "false"]) if args.tip else []:
        bounds = (0, 0) if suite == "false" else (TIP_TARGETS[suite],)
        met.append(report(args, suite, tip_suite(args, args.tip / suite), *bounds))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
