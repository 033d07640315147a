"""Checks a heuristic against the oracle. Run it with pytest."""

import random

import arbisect


def top_down(parents: list[int], weights: list[int]) -> list[int]:
    """Your heuristic goes here. This one always asks the topmost candidate."""
    return parents


def test_it_is_within_n_times_the_optimum() -> None:
    draw = random.Random(1)
    for _ in range(200):
        parents = [-1] + [draw.randrange(v) for v in range(1, 12)]
        weights = [draw.randint(50, 100) for _ in parents]
        judgement = arbisect.check((parents, weights), top_down(parents, weights), claim="ratio=n")
        assert judgement, (judgement.reason, parents, weights)
