"""Runs the named benchmarks, or all, and prints Markdown. Fails only if two solvers disagree."""
import os
import sys
import tempfile

import adapting
import commands
import measuring
import optima
import pictures
import placing
import quality
import scaling
import solvers
import stopping
import throwing

BENCHMARKS = {function.__name__: function for function in (
    commands.commands, commands.first_row, commands.strip, commands.million, commands.bound_sample, commands.marking,
    solvers.density, solvers.assignment, solvers.known_optima, solvers.class_lp, solvers.unrelated,
    scaling.threads, scaling.size,
    scaling.sparse, scaling.keys, pictures.crossings, pictures.layout,
    quality.nearness, quality.budgets, quality.never_behind, adapting.policies, adapting.near_adaptive,
    adapting.work_queue, placing.experts, optima.exact, optima.hunt, optima.ceiling, throwing.balls, stopping.cancel)}

if not set(sys.argv[1:]) <= set(BENCHMARKS):
    sys.exit(f"the benchmarks are: {' '.join(BENCHMARKS)}")
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name]()
print(f"\nTargets missed: {len(measuring.misses)}")
