"""Turns the benchmarks' figures into Markdown tables."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

Figures = dict[str, float]
Row = Sequence[str]

SIZES = (52, 416, 1_000_000)

CASES = {
    "riffle": "10 riffles, 52 cards",
    "top-in": "250 top-ins, 52 cards",
    "top-in-early": "100 top-ins, 52 cards",
    "transposition": "200 transpositions, 30 cards",
    "circle": "1,500 steps, circle of 31",
    "cube": "40 steps, cube of dimension 10",
    "doubling": "100 doublings modulo 1,023",
    "deal": "10 riffles, deal `(abc)^4`",
}

WAYS = {
    "exact": "exact",
    "float": "float",
    "estimate": "estimate, 500 trials",
    "asymptotic": "asymptotic",
    "upper": "upper bound",
    "lower": "lower bound",
}

GROWTH = {
    "riffle": "Seven riffles, 10⁵ cards",
    "float": "Float riffle distance, 10⁶ cards",
    "exact": "Exact riffle distance, 312 cards",
    "eulerian": "Eulerian row, 100 cards",
    "matrix": "One-card matrix of the overhand, 52 cards",
    "top-in": "Float top-in distance, 52 cards",
    "doubling": "Doubling walk, 10⁵ points",
    "polynomial": "Polynomial to a sorted deck, 52 cards",
    "kappa": "κ₁ for two hands, 52 cards",
    "engine": "Engine, 10⁶ trials",
    "audit": "Audit, 20,000 rows",
}

LIKELIHOODS = {
    "words": "`riffle riffle strip riffle cut`, twice",
    "annealing": "`riffle(neatness=0.7)`, 7 times",
    "reinsertion": "`overhand(p=0.1)`, 70 times",
    "routing": "`overhand`, 280 times",
}


def digits(value: float, count: int = 3) -> str:
    return f"{float(f'{value:.{count}g}'):,.12g}"


def seconds(value: float) -> str:
    units = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)]
    name, unit = next((pair for pair in units if value >= pair[1]), ("ns", 1e-9))
    return f"{digits(value / unit)} {name}"


def megabytes(figures: Figures, name: str) -> str:
    memory = figures.get(f"{name}/memory")
    return "memory not measured" if memory is None else f"{memory / 1e6:.0f} MB"


def ratio(work: str, ours: float, peer: str, theirs: float) -> Row:
    return [work, seconds(ours), peer, f"{digits(theirs / ours)}×"]


def sampler_ratios(f: Figures) -> Iterator[Row]:
    for generator in ("xoshiro", "chacha"):
        group, peer = f"seven-{generator}", f"one `rand` shuffle, {generator}"
        for kernel in ("public", "avx2", "ssse3", "portable"):
            if ours := f.get(f"{group}/{kernel}"):
                name = "best" if kernel == "public" else kernel
                yield ratio(f"Seven riffles of 52, {name} kernel", ours, peer, f[f"{group}/rand"])
    peer, theirs = "one `rand` shuffle, xoshiro", f["by-hand/rand"]
    for step in ("mash", "riffle(neatness=0.8)", "overhand"):
        yield ratio(
            f"One `{step}` of 52, in a run of seven", f[f"by-hand/{step}"] / 7, peer, theirs
        )
    for kernel in ("avx2", "portable"):
        if ours := f.get(f"by-hand/overhand-{kernel}"):
            yield ratio(f"That `overhand`, {kernel} kernel", ours / 7, peer, theirs)
    for cards in (416, 1_000_000):
        if ours := f.get(f"four-bytes-{cards}/avx2"):
            work = f"One riffle of {cards:,} four-byte cards, avx2 kernel"
            yield ratio(work, ours, "the portable kernel", f[f"four-bytes-{cards}/portable"])
    theirs = f["cards-52/deque-riffle"]
    yield ratio("One riffle of 52", f["cards-52/riffle"], "`deque_deck`", theirs)


def closed_form_ratios(f: Figures) -> Iterator[Row]:
    for cards in (312, 1000, 10000):
        work = f"Exact total variation, {cards:,} cards"
        yield ratio(work, f[f"exact/{cards}"], "FLINT's Eulerian row", f[f"flint/{cards}"])
    work = "Float total variation, 10,000 cards"
    yield ratio(work, f["float/10000"], "our exact one", f["exact/10000"])


def walk_ratios(f: Figures) -> Iterator[Row]:
    peer = "every pattern on every order"
    yield ratio("20 overhands of 10 cards", f["overhand/walk"], peer, f["overhand/plain"])


def repeated_ratios(f: Figures) -> Iterator[Row]:
    for deal in ("bridge", "poker"):
        theirs = f[f"plain-kappa/{deal}"]
        yield ratio(f"κ₁, {deal}", f[f"kappa/{deal}"], "maps of big integers", theirs)
    yield ratio("κ₁, all 52 poker cuts", f["kappa/cuts"], "60 uncut deals", 60 * f["kappa/poker"])
    work = "Float likelihood, blackjack"
    yield ratio(work, f["likelihood/float"], "our exact chance", f["likelihood/exact"])


def engine_ratios(f: Figures) -> Iterator[Row]:
    one, two, common = (f[f"engine/{run}"] / f["engine/trials"] for run in (1, 2, "without-avx512"))
    one_sort = "NumPy, all seven as one sort"
    yield ratio("Engine, one trial", one, "plain Python", f["plain_loop"])
    yield ratio("Engine, one trial", one, "NumPy, riffle by riffle", f["riffle_by_riffle"])
    yield ratio("Engine, one trial", one, one_sort, f["one_sort"])
    yield ratio("Engine, one trial without AVX-512", common, one_sort, f["one_sort"])
    yield ratio("Engine, two threads", two, "one thread", one)


def long_run(f: Figures, work: str, name: str) -> Row:
    return [work, megabytes(f, name), seconds(f[name])]


def closed_form_costs(f: Figures) -> Iterator[Row]:
    textbook = f"{digits(f['textbook/1000'] / f['exact/1000'])}× the textbook sum at 1,000 cards"
    yield ["Exact total variation, 10,000 cards", megabytes(f, "exact/10000"), textbook]
    error = f"relative error {f['float/10000/error']:.0e}"
    yield ["Float total variation, 10,000 cards", "", error]
    yield long_run(f, "Float total variation, 10⁹ cards", "float/1000000000")
    counts = "Counts for 0.5, 0.1 and 0.01"
    yield long_run(f, f"{counts}: transpositions, 60 cards", "transposition/60")
    for cards in (520, 5000):
        yield long_run(f, f"{counts}: shuffled halves, {cards:,} cards", f"halves/{cards}")


def walk_costs(f: Figures) -> Iterator[Row]:
    yield ["20 overhands of 10 cards", megabytes(f, "overhand/walk"), ""]


def repeated_costs(f: Figures) -> Iterator[Row]:
    for deal in ("bridge", "poker"):
        yield [f"κ₁, {deal}", megabytes(f, f"first/{deal}"), ""]
    yield ["Float likelihood, blackjack", "", f"relative error {f['likelihood/error']:.0e}"]
    yield long_run(f, "Exact polynomial, eight-deck shoe", "shoe")


def estimator_costs(f: Figures) -> Iterator[Row]:
    yield long_run(f, "The bridge table below", "table")


def questions(groups: Sequence[str], f: Figures) -> Iterator[Row]:
    def count(name: str) -> str:
        at_least, enough = f.get(f"{name}/at_least"), f.get(f"{name}/enough")
        if at_least is None:
            return "never"
        if enough is None:
            return f"at least {at_least:,.0f}"
        return f"{enough:,.0f}" if enough <= at_least else f"{at_least:,.0f} to {enough:,.0f}"

    for name in (name.removesuffix("/work") for name in f if name.endswith("/work")):
        group, arguments = name.split("/", maxsplit=1)
        if group in groups:
            width, work = f[f"{name}/width"], f[f"{name}/work"]
            yield [f"`{arguments}`", count(name), f"{width:.3f}", seconds(f[name]), f"{work:.2f}"]


def likelihoods(f: Figures) -> Iterator[Row]:
    for estimator, case in LIKELIHOODS.items():
        twin = "plain routing" if estimator == "reinsertion" else "its plain twin"
        for side, label, way in [("ours", case, estimator), ("plain", "", twin)]:
            name = f"likelihoods/{estimator}/{side}"
            noise = f[f"{name}/noise"]
            yield [
                label,
                way,
                f"{f[f'{name}/orders']:,.0f} × {f[f'{name}/effort']:,.0f}",
                f"{f[f'{name}/upper']:.3f}",
                seconds(noise) if math.isfinite(noise) else "most estimates are 0",
            ]


def samplers(f: Figures) -> Iterator[Row]:
    steps = sorted(name.removeprefix("cards-52/") for name in f if name.startswith("cards-52/"))

    def cell(step: str, size: int) -> str:
        ours = f[f"cards-{size}/{step}"]
        peer = "rand" if step == "fisher-yates" else f"deque-{step.removesuffix('(out)')}"
        theirs = None if step == "riffle" and size == 52 else f.get(f"cards-{size}/{peer}")
        return seconds(ours) + (f" ({digits(theirs / ours)}×)" if theirs else "")

    for step in steps:
        if not step.startswith(("deque-", "rand", "copy")) or step == "random-to-top":
            yield [f"`{step}`", *(cell(step, size) for size in SIZES)]
    yield ["copying the slice", *(cell("copy", size) for size in SIZES)]


def approximations(f: Figures) -> Iterator[Row]:
    for case, title in CASES.items():
        ways = [way for way in WAYS if f"{case}/{way}" in f]
        truth = f[f"{case}/{ways[0]}/value"]
        for way in ways:
            value, is_first = f[f"{case}/{way}/value"], way == ways[0]
            error = "" if is_first else f"{abs(value / truth - 1):.2g}"
            yield [
                title if is_first else "",
                WAYS[way],
                f"{value:.4g}",
                error,
                seconds(f[f"{case}/{way}"]),
            ]


def bridge(f: Figures) -> Iterator[Row]:
    def cell(name: str) -> str:
        value, low, high = (f[f"table/{name}/{part}"] for part in ("value", "low", "high"))
        return f"{value:.3g} ± {max(value - low, high - value) / value:.1%}"

    for riffles in range(4, 11):
        deals = ("bridge-ordered", "bridge", "bridge-back-and-forth")
        yield [str(riffles), *(cell(f"{deal}/{riffles}") for deal in deals)]


def growth(f: Figures) -> Iterator[Row]:
    for name, title in GROWTH.items():
        factors = (
            f[f"growth-{name}/tenfold{part}"] / f[f"growth-{name}/usual{part}"]
            for part in ("", "/memory")
        )
        yield [title, *(f"{digits(factor, 2)}×" for factor in factors)]


@dataclass(frozen=True)
class Table:
    title: str
    header: Row
    # The rows that each benchmark gives, by the benchmark's name.
    sources: dict[str, Callable[[Figures], Iterator[Row]]]

    def markdown(self, results: dict[str, Figures]) -> str:
        """The rows that these benchmarks fill, or nothing if there are none."""
        rows: list[Row] = []
        for benchmark, rows_from in self.sources.items():
            if benchmark in results:
                rows += rows_from(results[benchmark])
        if not rows:
            return ""
        rule = ["---"] * len(self.header)
        lines = ("| " + " | ".join(row) + " |\n" for row in [self.header, rule, *rows])
        return f"### {self.title}\n\n" + "".join(lines)


QUESTION_HEADER = ["`cardmix mix`", "Repeats needed", "Width of a row", "Time", "Work over budget"]

TABLES = [
    Table(
        "Beside peers",
        ["Work", "Time", "Beside", "Speed"],
        {
            "samplers": sampler_ratios,
            "closed_forms": closed_form_ratios,
            "walks": walk_ratios,
            "repeated": repeated_ratios,
            "engine": engine_ratios,
        },
    ),
    Table("Everyday questions", QUESTION_HEADER, {"questions": partial(questions, ["everyday"])}),
    Table(
        "Routines that have no formula",
        QUESTION_HEADER,
        {"questions": partial(questions, ["routines", "routines-strict", "routines-bridge"])},
    ),
    Table(
        "One second of each estimator of likelihood",
        ["52 cards", "Estimator", "Orders × effort", "Upper end", "Variance of ln × time"],
        {"likelihoods": likelihoods},
    ),
    Table(
        "Memory and long runs",
        ["Work", "Peak memory", "Also"],
        {
            "closed_forms": closed_form_costs,
            "walks": walk_costs,
            "repeated": repeated_costs,
            "estimators": estimator_costs,
        },
    ),
    Table("Samplers", ["Step", *(f"{size:,} cards" for size in SIZES)], {"samplers": samplers}),
    Table(
        "Exact against approximate",
        ["Case", "Way", "Total variation", "Relative error", "Time"],
        {"approximations": approximations},
    ),
    Table(
        "Bridge: total variation, at 95% with bias included",
        ["Riffles", "Ordered", "Cyclic", "Back and forth"],
        {"estimators": bridge},
    ),
    Table("At ten times the size", ["Work", "Time", "Memory"], {"growth": growth}),
]

BENCHMARKS = list(dict.fromkeys(benchmark for table in TABLES for benchmark in table.sources))


def render(results: dict[str, Figures]) -> str:
    """The tables that the figures of these benchmarks fill."""
    return "\n".join(text for table in TABLES if (text := table.markdown(results)))
