"""The eight bugs of held_back.c, for the published figure, as solvers `bug1` to `bug8`.

Whoever tunes the fuzzer should read neither file, nor the witnesses: use tuning.py for that.
"""

from collections.abc import Callable

from planted import Facts, count_children, planted, run_upward


def low_bits(weight: int) -> int:
    return weight & 0xffffffff


def distinct_branch_sizes(t: Facts, v: int) -> int:
    seen = set()
    for u in range(v + 1, t.n):
        if t.parent[u] == v and t.size[u] not in seen:
            seen.add(t.size[u])
    return len(seen)


def with_a_sibling(t: Facts, v: int, test: Callable[[Facts, int, int], bool]) -> bool:
    return any(t.parent[u] == t.parent[v] and test(t, u, v) for u in range(1, v))


def truncate_alike(t: Facts, u: int, v: int) -> bool:
    return (t.children[u] > 0 and t.children[v] > 0 and t.w[u] != t.w[v]
            and low_bits(t.w[u]) == low_bits(t.w[v]) and 1000 < low_bits(t.w[v]) < 1000000000)


def multiply_to_parent(t: Facts, u: int, v: int) -> bool:
    a, b = t.w[u], t.w[v]
    return (300 < a < 1000000 and 300 < b < 1000000 and a * b == t.w[t.parent[v]]
            and a % b != 0 and b % a != 0)


def fits_an_int(t: Facts, v: int) -> bool:
    return 1000 < t.w[v] <= 0x7fffffff


def swings_wider(t: Facts, v: int) -> bool:
    if t.depth[v] < 2:
        return False
    p = t.parent[v]
    middle = t.w[t.parent[p]]
    return t.w[p] < middle < t.w[v] or t.w[v] < middle < t.w[p]


def key_of_edge(t: Facts, v: int) -> int:
    return 65599 * t.w[t.parent[v]] + t.w[v]


@planted(1)
def bug1(t: Facts, v: int) -> bool:
    return t.depth[v] >= 2 and t.children[v] > 12 and distinct_branch_sizes(t, v) > 12


@planted(2)
def bug2(t: Facts, v: int) -> bool:
    return with_a_sibling(t, v, truncate_alike)


@planted(3)
def bug3(t: Facts, v: int) -> bool:
    return (t.children[v] >= 4 and fits_an_int(t, v) and t.w[v] % 2 == 1
            and low_bits(t.w[v] + t.child_sum[v]) == 0
            and count_children(t, v, fits_an_int) == t.children[v])


@planted(4)
def bug4(t: Facts, v: int) -> bool:
    return t.n > 12 and with_a_sibling(t, v, multiply_to_parent)


@planted(5)
def bug5(t: Facts, v: int) -> bool:
    return (t.n > 60 and 2 * t.size[v] == t.n and t.depth[v] >= 12 and t.children[v] >= 6
            and t.children[t.parent[v]] >= 4)


@planted(6)
def bug6(t: Facts, v: int) -> bool:
    return run_upward(t, v, swings_wider) >= 8


@planted(7)
def bug7(t: Facts, v: int) -> bool:
    p = t.parent[v]
    return (t.depth[v] >= 2 and t.w[p] > 65599 and key_of_edge(t, v) == key_of_edge(t, p)
            and t.w[v] != t.w[p])


@planted(8)
def bug8(t: Facts, v: int) -> bool:
    return v == 0 and t.n >= 10 and t.cost == 0x3f3f3f3f and max(t.w) < t.cost
