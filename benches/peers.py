"""The peers that are not Rust: FLINT, a plain Python loop and NumPy."""

import ctypes
import random
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import flint
import numpy as np
from numpy.typing import NDArray

CARDS = 52
RIFFLES = 7


def median_seconds(work: Callable[[], object], runs: int) -> float:
    def timed() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(timed() for _ in range(runs))


def flint_library() -> ctypes.CDLL:
    """The package does not wrap the Eulerian row, but the library that it ships has it."""
    package = Path(flint.__file__).parent
    found = [*package.parent.glob("python_flint.libs/*flint*"), *package.glob(".dylibs/*flint*")]
    return ctypes.CDLL(str(found[0]))


def eulerian_row(library: ctypes.CDLL, cards: int) -> None:
    polynomial = (ctypes.c_int64 * 3)()
    library.fmpz_poly_init(polynomial)
    library.fmpz_poly_eulerian_polynomial(polynomial, ctypes.c_ulong(cards))
    assert polynomial[2] == cards, "the row has one entry for each count of descents"
    library.fmpz_poly_clear(polynomial)


def plain_loop(trials: int) -> float:
    total = 0
    for _ in range(trials):
        deck = list(range(CARDS))
        for _ in range(RIFFLES):
            bits = random.getrandbits(CARDS)
            cut = bits.bit_count()
            packets = (iter(deck[cut:]), iter(deck[:cut]))
            deck = [next(packets[bits >> position & 1]) for position in range(CARDS)]
        places = [0] * CARDS
        for position, card in enumerate(deck):
            places[card] = position
        total += 1 + sum(places[card] > places[card + 1] for card in range(CARDS - 1))
    return total / trials


def one_sort(trials: int) -> float:
    """All seven riffles as one stable sort of byte labels, which is NumPy's fastest way."""
    labels = np.random.default_rng(1).integers(0, 2**RIFFLES, (trials, CARDS), dtype=np.uint8)
    return mean_rising_sequences(np.argsort(labels, axis=1, kind="stable"))


def riffle_by_riffle(trials: int) -> float:
    """Each riffle in turn, on all the decks at once."""
    rng = np.random.default_rng(1)
    decks = np.tile(np.arange(CARDS, dtype=np.uint8), (trials, 1))
    for _ in range(RIFFLES):
        bits = rng.integers(0, 2, (trials, CARDS), dtype=np.uint8)
        taken = bits.cumsum(axis=1, dtype=np.int8)
        other = np.arange(CARDS, dtype=np.int8) - taken + taken[:, -1:]
        decks = np.take_along_axis(decks, np.where(bits, taken - 1, other), axis=1)
    return mean_rising_sequences(np.argsort(decks, axis=1, kind="stable"))


def mean_rising_sequences(places: NDArray[np.intp]) -> float:
    return 1 + int(np.count_nonzero(places[:, :-1] > places[:, 1:])) / len(places)


def measure_flint() -> dict[str, float]:
    """Seconds for one Eulerian row."""
    library = flint_library()
    return {
        f"flint/{cards}": median_seconds(partial(eulerian_row, library, cards), runs)
        for cards, runs in [(312, 201), (1000, 31), (10000, 3)]
    }


def measure_trials() -> dict[str, float]:
    """Seconds for one trial."""
    figures = {}
    for way, trials in [(plain_loop, 5_000), (riffle_by_riffle, 20_000), (one_sort, 20_000)]:
        assert abs(way(trials) - 24.71) < 0.2, "seven riffles leave this many rising sequences"
        figures[way.__name__] = median_seconds(partial(way, trials), 7) / trials
    return figures
