"""An exact external solver with one fault, named by its argument. It also works as a stream."""

import itertools
import json
import struct
import sys

fault = sys.argv[1]


def answer(rows):
    names = [row[0] for row in rows]
    parent = [-1 if row[1] == "-" else names.index(row[1]) for row in rows]
    weight = [int(row[2]) for row in rows]
    n = len(rows)
    if fault == "zero":
        weight = [max(w, 1) for w in weight]
    below = [1 << v for v in range(n)]
    for v in range(n - 1, 0, -1):
        below[parent[v]] |= below[v]
    sides = [[below[c] for c in range(n) if parent[c] == v] + [~below[v]] for v in range(n)]
    memo = {}

    def best(candidates):
        members = [v for v in range(n) if candidates >> v & 1]
        if len(members) == 1:
            return 0, members[0]
        options = []
        for v in members:
            pieces = [candidates & side for side in sides[v] if candidates & side]
            if fault == "leaf" and len(pieces) == 1 and len(members) > 2:
                continue
            if fault == "leaf" and len(sides[v]) == 1 and n > 2:
                continue
            total = weight[v] + max(map(cost, pieces[:5] if fault == "degree" else pieces))
            if fault == "float":
                total = struct.unpack("f", struct.pack("f", total))[0]
            if fault == "wrap":
                total %= 1 << 32
            options.append((total, v))
        return min(options or [(weight[members[0]], members[0])])

    def cost(candidates):
        key = candidates
        if fault == "memo":
            members = [v for v in range(n) if candidates >> v & 1]
            key = (members[0], len(members), sum(weight[v] for v in members))
        if key not in memo:
            memo[key] = best(candidates)[0]
        return memo[key]

    search_tree = {}
    stack = [((1 << n) - 1, None)]
    while stack:
        candidates, previous = stack.pop()
        query = best(candidates)[1]
        search_tree[names[query]] = previous
        stack += [(candidates & side, names[query]) for side in sides[query] if candidates & side]
    print(json.dumps({"search_tree": search_tree}), flush=True)


table = []
for line in itertools.chain(sys.stdin, [""]):
    if line.strip():
        table.append(line.split())
    elif table:
        answer(table[1:])
        table = []
