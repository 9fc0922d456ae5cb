"""Runs benchmarks beside their peers, and prints the tables of docs/performance.md."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import peers
import tables

HERE = Path(__file__).parent
CARGO_BENCH = ["cargo", "bench", "--package", "cardmix-benches", "--features", "peers"]
PEERS = {"closed_forms": peers.measure_flint, "engine": peers.measure_trials}


def run_benchmark(benchmark: str, filters: list[str]) -> tables.Figures:
    """Every timing in seconds, and every other figure, by name. Progress goes to standard error."""
    figures = {}
    with tempfile.TemporaryDirectory() as results:
        command = [*CARGO_BENCH, "--bench", benchmark, "--", *filters]
        environment = {**os.environ, "CRITERION_HOME": results}
        with subprocess.Popen(
            command, cwd=HERE, env=environment, stdout=subprocess.PIPE, text=True
        ) as process:
            for line in process.stdout or []:
                sys.stderr.write(line)
                if line.startswith("figure "):
                    name, value = line.removeprefix("figure ").rsplit(maxsplit=1)
                    figures[name] = float(value)
        if process.returncode != 0:
            sys.exit(f"error: the benchmark {benchmark} failed")
        for path in Path(results).glob("**/new/benchmark.json"):
            estimates = json.loads(path.with_name("estimates.json").read_text())
            name = json.loads(path.read_text())["full_id"]
            figures[name] = estimates["median"]["point_estimate"] / 1e9
    return figures


def main() -> None:
    known = ", ".join(tables.BENCHMARKS)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmarks", nargs="*", help=f"any of {known}; all by default")
    parser.add_argument(
        "--questions",
        action="append",
        default=[],
        metavar="TEXT",
        help="time only the questions whose names contain this, such as everyday or routines/",
    )
    arguments = parser.parse_args()
    benchmarks = arguments.benchmarks or tables.BENCHMARKS
    for benchmark in benchmarks:
        if benchmark not in tables.BENCHMARKS:
            parser.error(f"there is no benchmark {benchmark}; choose from {known}")

    # One build compiles them side by side, and fails before any long run.
    targets = [f"--bench={benchmark}" for benchmark in benchmarks]
    subprocess.run([*CARGO_BENCH, "--no-run", *targets], cwd=HERE, check=True)

    results = {}
    for benchmark in benchmarks:
        filters = arguments.questions if benchmark == "questions" else []
        results[benchmark] = run_benchmark(benchmark, filters)
        if benchmark in PEERS:
            results[benchmark] |= PEERS[benchmark]()
    sys.stdout.write(tables.render(results))


if __name__ == "__main__":
    main()
