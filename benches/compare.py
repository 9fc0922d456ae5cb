"""Runs every benchmark beside its peers, and prints the tables of docs/performance.md."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import peers
import tables


def run_benchmarks() -> dict[str, float]:
    """Every timing in seconds, and every other figure, by name."""
    with tempfile.TemporaryDirectory() as results:
        printed = subprocess.run(
            ["cargo", "bench", "--package", "cardmix-benches", "--features", "peers"],
            cwd=Path(__file__).parent,
            env={**os.environ, "CRITERION_HOME": results},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
        lines = (line.split() for line in printed.splitlines() if line.startswith("figure "))
        figures = {name: float(value) for _, name, value in lines}
        for path in Path(results).glob("**/new/benchmark.json"):
            estimates = json.loads(path.with_name("estimates.json").read_text())
            name = json.loads(path.read_text())["full_id"]
            figures[name] = estimates["median"]["point_estimate"] / 1e9
    return figures


if __name__ == "__main__":
    sys.stdout.write(tables.render(run_benchmarks() | peers.measure()))
