"""The first eight bugs of bugs.c, on which the fuzzer is tuned, as solvers `bug1` to `bug8`."""

from planted import Facts, count_children, planted, run_upward


def is_fork(t: Facts, v: int) -> bool:
    return t.children[v] == 2 and t.size[v] == 3


def is_one_heavier(t: Facts, v: int) -> bool:
    return t.w[v] == t.w[t.parent[v]] + 1


@planted(1)
def bug1(t: Facts, v: int) -> bool:
    return t.children[v] > 9 and count_children(t, v, is_fork) > 9


@planted(2)
def bug2(t: Facts, v: int) -> bool:
    return t.w[v] == 0xdeadbeef and t.children[v] >= 2


@planted(3)
def bug3(t: Facts, v: int) -> bool:
    return t.children[v] >= 3 and t.below[v] == 1000000007


@planted(4)
def bug4(t: Facts, v: int) -> bool:
    return t.n > 24 and t.w[v] > 5000 and run_upward(t, v, is_one_heavier) >= 6


@planted(5)
def bug5(t: Facts, v: int) -> bool:
    return t.depth[v] == 33 and t.children[v] == 17


@planted(6)
def bug6(t: Facts, v: int) -> bool:
    return v > 0 and t.w[v] == t.w[t.parent[v]] + 86400 and t.children[v] > 0


@planted(7)
def bug7(t: Facts, v: int) -> bool:
    return v > 0 and t.w[v] == 31337 and t.w[t.parent[v]] == 271828 and t.n > 20


@planted(8)
def bug8(t: Facts, v: int) -> bool:
    return t.children[v] == 3 and t.w[v] > 1000000 and t.child_sum[v] == 3 * t.w[v] + 77777
