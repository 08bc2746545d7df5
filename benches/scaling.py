#!/usr/bin/env python3
"""Measures how the cost of a cold replay grows when a generated input is made ten times larger."""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import Bench, median

REPOSITORY = Path(__file__).resolve().parent.parent


def small_events(size):
    return "".join(
        f"(defn g{i} (x) (cons x {i}))\n"
        f"(prove-lemma g{i}-is-a-pair (rewrite) (equal (g{i} x) (cons x {i})))\n"
        for i in range(size // 2)
    )


def shared_head(size):
    """Small events again, but every proof meets the rules of all before it, on `car`."""
    return "".join(
        f"(defn g{i} (x) (cons x {i}))\n"
        f"(prove-lemma car-of-g{i} (rewrite) (equal (car (g{i} x)) x))\n"
        for i in range(size // 2)
    )


def long_list(size):
    numbers = " ".join(map(str, range(size)))
    return f"""(defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
        (prove-lemma counted () (equal (len '({numbers})) {size}))"""


def repeated_list(size):
    return f"(prove-lemma paired () (listp '({'a ' * size})))"


def long_conjunction(size):
    tests = " ".join(f"(p {i} x)" for i in range(size))
    return f"""(dcl p (i x)) (defn all (x) (and {tests}))
        (prove-lemma first () (implies (all x) (p 0 x)))"""


def nested_lets(size):
    lets = "".join(f"(let ((x{i + 1} (cons x{i} {i}))) " for i in range(size))
    return f"(defn built (x0) {lets}x{size}{')' * size})"


def deep_term(size):
    return f"""(dcl g (x)) (add-axiom g-is-identity (rewrite) (equal (g x) x))
        (prove-lemma peeled () (equal {"(g " * size}x{")" * size} x))"""


def deep_rewrite(size):
    return f"""(dcl g (x)) (add-axiom once (rewrite) (equal (g (g x)) (g x)))
        (prove-lemma flattened () (equal {"(g " * size}x{")" * size} (g x)))"""


def deep_constructors(size):
    left, right = (f"{'(cons y ' * size}{end}{')' * size}" for end in "xz")
    return f"(prove-lemma ends-agree () (implies (equal {left} {right}) (equal x z)))"


def wide_case(size):
    arms = " ".join(f"(k{i} {i})" for i in range(size))
    return f"""(defn code (x) (case x {arms} (otherwise 0)))
        (prove-lemma last-code () (equal (code 'k{size - 1}) {size - 1}))"""


def many_rules(size):
    rules = "".join(f"(add-axiom g-of-{i} (rewrite) (equal (g {i} x) {i}))\n" for i in range(size))
    return f"(dcl g (n x))\n{rules}(prove-lemma oldest () (equal (g 0 y) 0))"


def proved_rules(size):
    return "(defn g (n x) (cons n x))\n" + "".join(
        f"(prove-lemma g-of-{i} (rewrite) (equal (g {i} x) (cons {i} x)))\n" for i in range(size)
    )


# Each with its smaller size.
SHAPES = {
    "small-events": (small_events, 2_000),
    "shared-head": (shared_head, 2_000),
    "long-list": (long_list, 50_000),
    "repeated-list": (repeated_list, 50_000),
    "long-conjunction": (long_conjunction, 2_000),
    "nested-lets": (nested_lets, 2_000),
    "deep-term": (deep_term, 5_000),
    "deep-rewrite": (deep_rewrite, 5_000),
    "deep-constructors": (deep_constructors, 2_500),
    "wide-case": (wide_case, 1_000),
    "many-rules": (many_rules, 2_000),
    "proved-rules": (proved_rules, 2_000),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shape", action="append", choices=SHAPES, help="default: all")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--nqrs", type=Path, default=REPOSITORY / "target/release/nqrs")
    args = parser.parse_args()
    bench = Bench(args.nqrs)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "generated.ev"

        def cost(text):
            path.write_text(text)
            options = ["--no-cache", "--jobs", 1, "--timeout", 20, "--engine", args.engine]
            return median([bench.nqrs("run", path, *options) for _ in range(7)]).cpu

        for name in args.shape or SHAPES:
            generate, size = SHAPES[name]
            small, large = cost(generate(size)), cost(generate(10 * size))
            figure = f"{name}, CPU for {10 * size} ({large:.3f} s) over {size} ({small:.3f} s)"
            bench.row(figure, large / small, "", at_most=12)
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
