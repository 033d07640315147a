"""Programs in each runtime that die in several ways, and the signature that each death must get.

Each reads the number of a death from its first argument. tests/e2e/reports holds what they wrote
on Debian 12, except that rust-2 is from Rust 1.95, which adds the thread's number. Running this
file records them anew, with the runtimes that are installed.
"""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

REPORTS = Path(__file__).resolve().parent / "reports"

PYTHON = """import sys, multiprocessing, concurrent.futures
def best(key):
    return {}[key]
def cut(key):
    return {}[-key]
def long(size):
    raise ValueError("no cut at\\n" + "vertex: 7\\n" * size)
def ping(n): return pong(n + 1)
def pong(n): return ping(n + 1)
def group(work):
    try:
        work(1)
    except KeyError as error:
        errors = [error]
    raise ExceptionGroup("2 failed", errors)
def colour():
    import traceback
    try:
        best(1)
    except KeyError:
        for line in traceback.format_exc().splitlines():
            print(f"\\x1b[1;35m{line[:7]}\\x1b[0m{line[7:]}", file=sys.stderr)
    sys.exit(1)
eval(["multiprocessing.Pool(1).map(best, [1])", "multiprocessing.Pool(1).map(cut, [1])",
      "concurrent.futures.ProcessPoolExecutor(1).submit(cut, 1).result()", "long(2)", "long(900)",
      "ping(0)", "group(best)", "group(cut)", "colour()"][int(sys.argv[1])])
"""
GO = """package main
import "os"
type Solver struct{ memo []int; seen map[int]int }
func (s *Solver) best(n int) int { return s.memo[n] }
func (s *Solver) cut(n int) int { return s.memo[n+1] }
func (s *Solver) note(n int) { s.seen[n] = 1 }
func main() {
    s := &Solver{}
    switch os.Args[1] {
    case "0": s.best(3)
    case "1": s.cut(4)
    case "2": s.note(5)
    default: panic("no cut\\nat 7")
    }
}
"""
RUST = """fn best(memo: &[i32], n: usize) -> i32 {
    memo[n]
}
fn cut(memo: &[i32], n: usize) -> i32 {
    memo[n + 1]
}
fn walk(n: usize) -> usize {
    if n == 0 { 0 } else { walk(n + 1) * 3 + n }
}
fn main() {
    let n: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    println!("{}", match n { 0 => best(&[], n), 1 => cut(&[], n), _ => walk(n) as i32 });
}
"""
JAVA = """import java.util.*;
public class S {
  static int best(int n) { return new ArrayList<Integer>().get(n); }
  static int cut(int n) { throw new IllegalStateException("no cut\\nat: " + n); }
  static int wrap(int n) {
    try { return best(n); } catch (Exception e) { throw new RuntimeException(e); }
  }
  static int walk(int n) { return 1 + walk(n + 1); }
  public static void main(String[] a) {
    int n = Integer.parseInt(a[0]);
    System.out.println(n == 0 ? best(n) : n == 1 ? cut(n) : n == 2 ? wrap(n) : walk(n));
  }
}
"""
NODE = """function best(memo) { return memo.a.b; }
function cut() { throw new RangeError("no cut\\nat: 7"); }
function walk(n) { return 1 + walk(n + 1); }
const n = +process.argv[2];
n == 0 ? best({}) : n == 1 ? cut() : walk(0);
"""
RUBY = """def best(memo) = memo.fetch(7)
def cut(memo) = memo.fetch(8)
ARGV[0] == "0" ? best({}) : cut({})
"""
PERL = """sub best { 1 / $_[0] }
sub cut { die "no cut at $_[0]" }
$ARGV[0] ? cut(7) : best(0);
"""
BEST, CUT = "KeyError in best: return {}[key]", "KeyError in cut: return {}[-key]"
LONG = r'ValueError in long: raise ValueError("no cut at\n" + "vertex: 7\n" * size)'

# The file, its text, the tool, how to build and run it, and the signatures.
RUNTIMES = {
    "python": ("s.py", PYTHON, "python3", ":", "python3 s.py", [
        BEST, CUT, CUT, LONG, LONG, "RecursionError in ping < pong",
        BEST.replace("best", "best < group"), CUT.replace("cut", "cut < group"),
        BEST.replace("best", "best < colour")]),
    "go": ("s.go", GO, "go", "GOCACHE=$PWD/cache go build s.go", "./s", [
        "index out of range in main.(*Solver).best < main.main",
        "index out of range in main.(*Solver).cut < main.main",
        "panic in main.(*Solver).note < main.main", "panic in main.main"]),
    "rust": ("s.rs", RUST, "rustc", "rustc s.rs", "RUST_BACKTRACE=1 ./s", [
        "panic in s::best < s::main: memo[n]", "panic in s::cut < s::main: memo[n + 1]",
        "stack-overflow"]),
    "optimised-rust": ("s.rs", RUST, "rustc", "rustc -O s.rs", "RUST_BACKTRACE=1 ./s", [
        "panic in s::main: memo[n]", "panic in s::main: memo[n + 1]"]),
    "java": ("S.java", JAVA, "javac", "javac S.java", "java -XX:MaxJavaStackTraceDepth=20 S", [
        "java.lang.IndexOutOfBoundsException in S.best < S.main",
        "java.lang.IllegalStateException in S.cut < S.main",
        "java.lang.IndexOutOfBoundsException in S.best",
        "java.lang.StackOverflowError in S.walk"]),
    "node": ("s.js", NODE, "node", ":", "node s.js", [
        "TypeError in best", "RangeError in cut", "stack-overflow in walk"]),
    "ruby": ("s.rb", RUBY, "ruby", ":", "ruby s.rb", [
        "KeyError in fetch < best", "KeyError in fetch < cut"]),
    "perl": ("s.pl", PERL, "perl", ":", "perl s.pl", [
        "error in s.pl: sub best { 1 / $_[0] }",
        'error in s.pl: sub cut { die "no cut at $_[0]" }']),
}


def record():
    REPORTS.mkdir(exist_ok=True)
    for name, (file, text, tool, build, run, signatures) in RUNTIMES.items():
        if not shutil.which(tool):
            continue
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / file).write_text(text)
            subprocess.run(build, shell=True, cwd=folder, check=True)
            for death in range(len(signatures)):
                done = subprocess.run(f"{run} {death}", shell=True, cwd=folder, text=True,
                                      capture_output=True)
                report = re.sub(re.escape(folder) + "/?", "./", done.stderr)
                (REPORTS / f"{name}-{death}").write_text(report)


if __name__ == "__main__":
    record()
