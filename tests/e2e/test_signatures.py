"""Different crashes get different signatures, in what real runtimes write."""

from dying import REPORTS, RUNTIMES
from support import Case, plain_only, sanitized_only

CPP = """#include <algorithm>
#include <stdexcept>
#include <vector>
namespace {
#define APART __attribute__((noinline))
APART int best(int n) { return std::vector<int>(1).at(n) + 1; }
APART int cut(int n) { return std::vector<int>(1).at(n) + 2; }
APART int peek(int n) { return std::vector<int>(1)[n] + 3; }
APART int walk(int n) { volatile int here = n; return n < 0 ? 0 : walk(n + 1) * 3 + here; }
APART int poke(int n) { return *(volatile int *)(8L * n); }
}
int64_t arbisect_user_solve(int n, const int *, const int64_t *weights, int *) {
  const auto w = weights[0];
  return 1 + (w == 0 ? best(n) : w == 1 ? cut(n) : w == 2 ? peek(n) : w == 3 ? walk(n) : poke(n));
}
"""


class Recorded(Case):
    def test_each_death_has_its_own_signature_and_a_telling_line(self):
        for name, (file, text, *_, signatures) in RUNTIMES.items():
            self.write(file, text)
            for death, signature in enumerate(signatures):
                with self.subTest(f"{name}-{death}"):
                    self.write("report", (REPORTS / f"{name}-{death}").read_text())
                    db = ["--db", f"{name}-{death}"]
                    self.cli("check", "-", "--solver", "cat report >&2; exit 1", *db,
                             stdin="a - 0\n", status=1)
                    failure = self.one("failures", *db)
                    self.assertEqual(failure["signature"], signature)
                    self.assertRegex(failure["observed"], "Error|Exception|panic| line |overflow")


class Built(Case):
    def assert_told_apart(self, compiler, *flags):
        self.env["CXX"] = compiler
        trees = [self.write(f"w{weight}", f"a - {weight}\n") for weight in range(5)]
        results = self.lines("check", *trees, "--solver-source", self.write("s.cpp", CPP), *flags,
                             "--solver-flags", "-D_GLIBCXX_ASSERTIONS", status=1)
        signatures = [self.one("show", r["failures"][0]["id"])["signature"] for r in results]
        for signature, expected in zip(signatures, [
                "std::out_of_range in best", "std::out_of_range in cut", "assertion .* in peek",
                "stack-overflow in walk$", "SEGV.* in poke"], strict=True):
            self.assertRegex(signature, expected)

    @plain_only
    def test_cpp_gets_its_real_stack_without_sanitizers(self):
        self.assert_told_apart("g++", "--no-sanitizers")

    @sanitized_only
    def test_cpp_gets_its_real_stack_from_gcc(self):
        self.assert_told_apart("g++")

    @sanitized_only
    def test_cpp_gets_its_real_stack_from_clang(self):
        self.env["CC"] = "clang"
        self.assert_told_apart("clang++")
