"""Reads n and the edges, and asks about vertices. Its argument says how it goes wrong."""

import os
import random
import sys

way = sys.argv[1]
n = int(input())
near = {v: set() for v in range(1, n + 1)}
for _ in range(n - 1):
    u, v = map(int, input().split())
    near[u].add(v)
    near[v].add(u)


def ask(v):
    end = "" if way == "no-line-end" else "\n"
    sys.stdout.write(f"{'query' if way == 'malformed' else '?'} {v}{end}")
    if way != "no-flush":
        sys.stdout.flush()
    return int(sys.stdin.readline())


left = set(near)
while len(left) > 1:
    query = random.choice(sorted(left)) if way == "random" else min(left)
    reply = ask(query)
    while way == "endless":
        ask(query)
    if way == "twice":
        ask(query)
    side = [reply]
    for v in side if reply != query else []:
        side += near[v] & left - {query, *side}
    left = set(side)
if way != "silent":
    print("!", 1 if way == "wrong" else min(left), flush=True)
if way == "crash":
    os.abort()
