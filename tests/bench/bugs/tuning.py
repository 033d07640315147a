"""The bugs of bugs.c, on which the fuzzer is tuned, as solvers `bug1` to `bug28`."""

from planted import Facts, count_children, planted, run_upward


def is_fork(t: Facts, v: int) -> bool:
    return t.children[v] == 2 and t.size[v] == 3


def is_one_heavier(t: Facts, v: int) -> bool:
    return t.w[v] == t.w[t.parent[v]] + 1


def is_lighter(t: Facts, v: int) -> bool:
    return t.w[v] < t.w[t.parent[v]]


def is_free_inner(t: Facts, v: int) -> bool:
    return t.w[v] == 0 and t.children[v] > 0


def is_half(t: Facts, v: int) -> bool:
    return t.w[v] > 0 and 2 * t.w[v] == t.w[t.parent[v]]


def is_taller_than_the_last(t: Facts, v: int) -> bool:
    for u in range(v - 1, 0, -1):
        if t.parent[u] == t.parent[v]:
            return t.size[v] > t.size[u]
    return False


def is_sum_of_two(t: Facts, v: int) -> bool:
    p = t.parent[v]
    return p > 0 and t.w[p] > 0 and t.w[v] == t.w[p] + t.w[t.parent[p]] + 3


def has_a_leaf_beside(t: Facts, v: int) -> bool:
    return t.size[t.parent[v]] == t.size[v] + 2


def is_odd_multiple(t: Facts, v: int) -> bool:
    above = t.w[t.parent[v]]
    return t.w[v] % (2 * above) == above and t.w[v] > above


def zigzags(t: Facts, v: int) -> bool:
    rise = t.w[v] - t.w[t.parent[v]]
    return rise > 1000 if t.depth[v] % 2 else rise < -1000


def is_a_little_lighter(t: Facts, v: int) -> bool:
    return t.children[v] == 1 and t.w[v] + 365 == t.w[t.parent[v]]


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


@planted(9)
def bug9(t: Facts, v: int) -> bool:
    return t.depth[v] >= 21 and run_upward(t, v, is_lighter) >= 21


@planted(10)
def bug10(t: Facts, v: int) -> bool:
    return t.depth[v] >= 3 and t.above[v] == 999999937


@planted(11)
def bug11(t: Facts, v: int) -> bool:
    return t.children[v] > 24 and t.w[v] > 0 and count_children(t, v, is_free_inner) > 12


@planted(12)
def bug12(t: Facts, v: int) -> bool:
    return t.n > 20 and t.w[v] % 1000003 == 4242 and t.w[v] > 1000003 and t.children[v] > 0


@planted(13)
def bug13(t: Facts, v: int) -> bool:
    return t.size[v] == 64 and t.n == 129 and t.children[v] > 2


@planted(14)
def bug14(t: Facts, v: int) -> bool:
    return t.w[v] > 1000 and run_upward(t, v, is_half) >= 5


@planted(15)
def bug15(t: Facts, v: int) -> bool:
    return t.depth[v] >= 2 and t.w[v] ^ t.w[t.parent[v]] == 0x5eed5eed


@planted(16)
def bug16(t: Facts, v: int) -> bool:
    return (t.children[v] >= 2 and t.children[0] >= 2 and v > 0 and t.below[v] > 100000
            and 2 * t.below[v] == t.below[0] + 1001)


@planted(17)
def bug17(t: Facts, v: int) -> bool:
    return t.children[v] >= 12 and count_children(t, v, is_taller_than_the_last) >= 11


@planted(18)
def bug18(t: Facts, v: int) -> bool:
    return t.n >= 12 and t.depth[v] >= 4 and t.w[v] > 9 and run_upward(t, v, is_sum_of_two) >= 4


@planted(19)
def bug19(t: Facts, v: int) -> bool:
    return t.depth[v] >= 40 and run_upward(t, v, has_a_leaf_beside) >= 30


@planted(20)
def bug20(t: Facts, v: int) -> bool:
    return t.children[v] == 4 and 100 < t.w[v] < 1 << 30 and t.child_sum[v] == t.w[v] ** 2 + 1


@planted(21)
def bug21(t: Facts, v: int) -> bool:
    return t.children[v] >= 5 and t.w[v] % 97 == 13 and t.below[v] % 9973 == 1234 and t.n == 77


@planted(22)
def bug22(t: Facts, v: int) -> bool:
    return t.cost == 123456789 and t.n >= 9 and t.depth[v] == 5 and t.w[v] == 4096


@planted(23)
def bug23(t: Facts, v: int) -> bool:
    return t.children[v] >= 8 and t.w[v] > 1000 and count_children(t, v, is_odd_multiple) >= 8


@planted(24)
def bug24(t: Facts, v: int) -> bool:
    return (t.depth[v] >= 6 and t.children[v] >= 3 and t.above[v] == t.below[v] + 5555
            and t.w[v] >> 20 == 777)


@planted(25)
def bug25(t: Facts, v: int) -> bool:
    return t.depth[v] >= 14 and run_upward(t, v, zigzags) >= 14


@planted(26)
def bug26(t: Facts, v: int) -> bool:
    return (v > 0 and t.w[t.parent[v]] == 2 * t.w[v] + 12345 and t.w[0] == 7 * t.w[v] + 11
            and t.depth[v] > 2)


@planted(27)
def bug27(t: Facts, v: int) -> bool:
    return t.size[v] == 100 and t.children[v] == 9 and t.depth[v] == 7


@planted(28)
def bug28(t: Facts, v: int) -> bool:
    return t.children[v] >= 5 and t.w[v] > 50000 and count_children(t, v, is_a_little_lighter) >= 5
