"""Turns the benchmarks' figures into Markdown tables."""

from collections.abc import Iterable, Iterator, Sequence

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


def digits(value: float, count: int = 3) -> str:
    return f"{float(f'{value:.{count}g}'):,.12g}"


def seconds(value: float) -> str:
    units = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)]
    name, unit = next((pair for pair in units if value >= pair[1]), ("ns", 1e-9))
    return f"{digits(value / unit)} {name}"


def megabytes(figures: Figures, name: str) -> str:
    memory = figures.get(f"{name}/memory")
    return "memory not measured" if memory is None else f"{memory / 1e6:.0f} MB"


def table(title: str, header: Row, rows: Iterable[Row]) -> str:
    lines = ("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])
    return f"### {title}\n\n" + "\n".join(lines) + "\n"


def ratios(f: Figures) -> Iterator[Row]:
    def row(work: str, ours: float, peer: str, theirs: float, target: float) -> Row:
        verdict = f"{digits(target, 2)}×" + ("" if theirs / ours >= target else ", missed")
        return [work, seconds(ours), peer, f"{digits(theirs / ours)}×", verdict]

    for generator in ("xoshiro", "chacha"):
        group, peer = f"seven-{generator}", f"one `rand` shuffle, {generator}"
        for kernel, target in [("public", 3), ("ssse3", 4 / 3), ("portable", 1 / 3)]:
            if ours := f.get(f"{group}/{kernel}"):
                name = "best" if kernel == "public" else kernel
                yield row(
                    f"Seven riffles of 52, {name} kernel", ours, peer, f[f"{group}/rand"], target
                )
    yield row(
        "One riffle of 52", f["cards-52/riffle"], "`deque_deck`", f["cards-52/deque-riffle"], 30
    )
    for cards in (312, 1000, 10000):
        work = f"Exact total variation, {cards:,} cards"
        yield row(work, f[f"exact/{cards}"], "FLINT's Eulerian row", f[f"flint/{cards}"], 2)
    yield row(
        "Float total variation, 10,000 cards",
        f["float/10000"],
        "our exact one",
        f["exact/10000"],
        1000,
    )
    yield row(
        "20 overhands of 10 cards",
        f["overhand/walk"],
        "every pattern on every order",
        f["overhand/plain"],
        8,
    )
    for deal in ("bridge", "poker"):
        yield row(
            f"κ₁, {deal}", f[f"kappa/{deal}"], "maps of big integers", f[f"plain-kappa/{deal}"], 30
        )
    yield row("κ₁, all 52 poker cuts", f["kappa/cuts"], "60 uncut deals", 60 * f["kappa/poker"], 1)
    yield row(
        "Float likelihood, blackjack",
        f["likelihood/float"],
        "our exact chance",
        f["likelihood/exact"],
        50,
    )
    one, two = (f[f"engine/{threads}"] / f["engine/trials"] for threads in (1, 2))
    yield row("Engine, one trial", one, "plain Python", f["plain_loop"], 300)
    yield row("Engine, one trial", one, "NumPy, riffle by riffle", f["riffle_by_riffle"], 15)
    yield row("Engine, one trial", one, "NumPy, all seven as one sort", f["one_sort"], 15)
    yield row("Engine, two threads", two, "one thread", one, 1.7)


def costs(f: Figures) -> Iterator[Row]:
    def row(work: str, name: str, note: str = "") -> Row:
        return [work, megabytes(f, name), note.format(time=seconds(f[name]))]

    textbook = digits(f["textbook/1000"] / f["exact/1000"])
    yield row(
        "Exact total variation, 10,000 cards",
        "exact/10000",
        f"{textbook}× the textbook sum at 1,000 cards",
    )
    yield [
        "Float total variation, 10,000 cards",
        "",
        f"relative error {f['float/10000/error']:.0e}",
    ]
    yield row("Float total variation, 10⁹ cards", "float/1000000000", "{time}")
    yield row("20 overhands of 10 cards", "overhand/walk")
    yield row("κ₁, bridge", "first/bridge")
    yield row("κ₁, poker", "first/poker")
    yield ["Float likelihood, blackjack", "", f"relative error {f['likelihood/error']:.0e}"]
    yield row("Exact polynomial, eight-deck shoe", "shoe", "{time}")
    yield row("`cardmix mix --deal bridge`", "mix/bridge", "{time}")
    yield row("`cardmix mix --deck blackjack`", "mix/blackjack", "{time}")
    yield row("The bridge table below", "table", "{time}")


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


def render(f: Figures) -> str:
    return "\n".join(
        [
            table("Beside peers", ["Work", "Time", "Beside", "Speed", "Target"], ratios(f)),
            table("Memory and long runs", ["Work", "Peak memory", "Also"], costs(f)),
            table("Samplers", ["Step", *(f"{size:,} cards" for size in SIZES)], samplers(f)),
            table(
                "Exact against approximate",
                ["Case", "Way", "Total variation", "Relative error", "Time"],
                approximations(f),
            ),
            table(
                "Bridge: total variation, at 95% with bias included",
                ["Riffles", "Ordered", "Cyclic", "Back and forth"],
                bridge(f),
            ),
            table("At ten times the size", ["Work", "Time", "Memory"], growth(f)),
        ]
    )
