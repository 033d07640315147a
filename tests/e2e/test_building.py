"""The program that is judged is the one that the user's files give now, built as they expect."""

import shutil

from support import RIVER, plain_only
from test_forms import FUNCTION, STARTER, Forms

WRONG_IF = "if (%s) search_tree[0] = 0"


class Building(Forms):
    def check(self, *more, status=0, source="s.c"):
        return self.cli("check", "-", "--solver-source", source, "--no-sanitizers", *more,
                        stdin="a - 0\n", status=status)

    def compiler(self, script):
        (self.folder / self.write("wrapper", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        self.env["CC"] = "./wrapper"


class Cache(Building):
    def test_an_edited_header_is_seen_however_it_is_found(self):
        self.source("\n#include <limit.h>\n" + WRONG_IF % "BROKEN")
        for folder, flags, variable in [("a(b)'&$c", "-I", None), ("system", "-isystem", None),
                                        ("path", None, "C_INCLUDE_PATH")]:
            with self.subTest(folder):
                (self.folder / folder).mkdir()
                self.env.update({variable or "FOLDER": folder})
                for broken in (0, 1, 0):
                    self.write(f"{folder}/limit.h", f"#define BROKEN {broken}\n")
                    self.check(*(["--solver-flags", f'{flags} "$FOLDER"'] if flags else []),
                               status=broken)

    def test_an_archive_that_only_the_linker_finds_is_linked_afresh(self):
        self.source("extern int broken;\n" + WRONG_IF % "broken")
        for broken in (0, 1):
            self.write("k.c", f"int broken = {broken};\n")
            self.call(["sh", "-c", "cc -c k.c && ar rc libk.a k.o"])
            self.check("--solver-flags", "-L. -lk", status=broken)

    def test_flags_count_as_the_shell_expands_them(self):
        self.source(WRONG_IF % "(char)255 > 0")
        for flag, status in [("-fsigned-char", 0), ("-funsigned-char", 1)]:
            self.write("flags", flag)
            self.check("--solver-flags", "$(cat flags)", status=status)
            self.check("--solver-flags", "@flags", status=status)

    def test_a_header_saved_during_the_compile_leaves_nothing_stale(self):
        self.source('\n#include "limit.h"\n' + WRONG_IF % "BROKEN")
        sound, broken = (f"echo '#define BROKEN {value}' >limit.h" for value in (0, 1))
        for start, before, after in [(sound, ":", broken), (broken, sound, broken)]:
            self.call(["sh", "-c", f"{start}; : >once"])
            self.compiler(f"""case "$*" in *s.c*' -c '*|*' -c '*s.c*) if rm once 2>/dev/null; then
                              {before}; cc "$@"; {after}; exit; fi; esac; exec cc "$@" """)
            self.check(status=None)
            self.assertFalse((self.folder / "once").exists())
            self.check(status=1)

    def test_a_file_that_the_assembler_includes_is_never_cached(self):
        self.source(r"""__asm__(".pushsection .data\nbyte: .incbin \"byte\"\n.popsection");
                        extern char byte;""" + WRONG_IF % "byte == '1'")
        for broken in (0, 1):
            self.write("byte", str(broken))
            self.check(status=broken)

    def test_each_file_is_compiled_once(self):
        self.env["XDG_CACHE_HOME"] = "cache"
        self.compiler('case "$*" in *" -c "*) echo >>calls; esac; exec cc "$@"')
        self.source()
        for _ in range(2):
            self.check()
            self.assertEqual((self.folder / "calls").read_text(), "\n" * 3)


class AsWritten(Building):
    def each_compiler(self):
        for c, cxx in [("gcc", "g++"), ("clang", "clang++")]:
            if shutil.which(c):
                self.env.update(CC=c, CXX=cxx)
                yield c

    def test_a_feature_macro_still_counts_and_int64_t_needs_no_include(self):
        self.write("s.c", "#define _GNU_SOURCE\n" + FUNCTION.replace("#include <stdint.h>", "") %
                   (WRONG_IF % "*strchrnul(\"a\", 'b') || !UINT32_MAX"))
        self.write("posix.c", "#define _POSIX_C_SOURCE 199309L\n#include <time.h>\nclockid_t c;\n")
        for _ in self.each_compiler():
            self.check("--solver-flags", "-Werror", source="s.c,posix.c")

    def test_each_standard_goes_to_its_own_language_and_main_is_left_alone(self):
        self.write("helper.cpp", 'extern "C" int helper() { return __cplusplus < 202002; }\n'
                                 "int main() {}\n")
        self.source("extern int helper(void), main(void);" +
                    WRONG_IF % "helper() || main() || __STDC_VERSION__ != 199901")
        for _ in self.each_compiler():
            self.check("--solver-flags", "-std=c++20 -std=c99 -Wall -Werror",
                       source="s.c,helper.cpp")

    def test_a_sanitized_program_has_a_fixed_address(self):
        """Else ASan fails at random where vm.mmap_rnd_bits is 32, which no test may set."""
        self.source(WRONG_IF % "(uintptr_t)arbisect_user_solve >> 32")
        self.cli("check", RIVER, "--solver-source", "s.c")


@plain_only
class Surroundings(Building):
    """What keeps the sanitizers from working is not the solver's fault."""

    def starter_under(self, prefix, *more, status):
        return self.call(["sh", "-c", f'{prefix} "$@"', "sh", self.program, "check", RIVER,
                          "--solver-source", STARTER / "solver.c", *more], status=status).stderr

    def test_sanitizers_that_cannot_run_are_bad_usage(self):
        for prefix in ("ulimit -v 4000000;", "stdbuf -oL"):
            self.assertRegex(self.starter_under(prefix, status=2),
                             "sanitizers do not work here.*(ASan|Sanitizer).*--no-sanitizers")
            self.starter_under(prefix, "--no-sanitizers", status=0)
        self.assertEqual(self.lines("failures"), [])

    def test_under_a_tracer_only_the_leak_check_is_dropped(self):
        tracer = "strace -f -o /dev/null -e trace=none"
        self.assertIn("leaks go unchecked", self.starter_under(tracer, status=0))
        self.call([*tracer.split(), self.program, "check", RIVER,
                   *self.source("static void *kept; kept = malloc(9); search_tree[n] = !kept")],
                  status=1)
        self.assertIn("heap-buffer-overflow", self.one("failures")["signature"])
