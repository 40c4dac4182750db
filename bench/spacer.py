"""Times Z3's Spacer on the Horn clauses on standard input, with Z3's start-up left out.

Usage: spacer.py LIMIT_MILLISECONDS RUNS. Prints the verdict and the time of each run, as JSON.
"""

import json
import sys
import time

import z3

ENOUGH_MILLISECONDS = 500
WARM_UP = "(declare-fun p (Int) Bool) (assert (p 0)) (assert (forall ((x Int)) (=> (and (p x) (> x 0)) false)))"
VERDICTS = {"sat": "proved", "unsat": "refuted", "unknown": "unknown"}


def solve(clauses, limit):
    solver = z3.SolverFor("HORN", ctx=z3.Context())
    solver.set("timeout", limit)
    start = time.perf_counter()
    try:
        solver.from_string(clauses)
        verdict = VERDICTS[str(solver.check())]
    except z3.Z3Exception as error:
        # Spacer gives up on some theories by raising. Clauses that it cannot read are our fault.
        if "(error" in str(error):
            raise
        verdict = "unknown"
    return verdict, (time.perf_counter() - start) * 1000


def main():
    limit, runs = map(int, sys.argv[1:])
    clauses = sys.stdin.read()
    z3.set_param("fp.spacer.global", True)
    solve(WARM_UP, limit)
    times = []
    while len(times) < runs and sum(times) < ENOUGH_MILLISECONDS:
        verdict, elapsed = solve(clauses, limit)
        times.append(elapsed)
    print(json.dumps({"verdict": verdict, "times": times}))


main()
