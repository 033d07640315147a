"""The installed tree and the Debian package, used away from the source."""

import json
import re
import shlex
from pathlib import Path

from support import BUILD, RIVER, SOURCE, Case

PROJECT = f"""cmake_minimum_required(VERSION 3.18)
project(user C)
find_package(arbisect 0.1 REQUIRED)
add_executable(user "{SOURCE}/examples/library.c")
target_link_libraries(user arbisect::arbisect)
"""


class Install(Case):
    # pkg-config cannot pass on a path with blanks or quotes.
    folder_prefix = "arbisect-"

    def use(self, prefix, fuzzes=False):
        self.program = prefix / "bin" / "arbisect"
        self.cli("check", RIVER)
        self.assertIn("regression", self.cli("suite", "quick", "--rounds", 1, "--max-n", 20).stdout)

        starter = next(prefix.rglob("starter"))
        self.cli("check", RIVER, "--solver-source", starter / "solver.c", "--model", "edge")
        if fuzzes:
            self.env.update(CMAKE_BUILD_TYPE="None", CFLAGS="-O0")  # for a quick build
            self.cli("fuzz", "--solver-source", starter / "solver.c", "--executions", 100,
                     "--jobs", 1, "--max-n", 8)

        self.env["PKG_CONFIG_PATH"] = str(next(prefix.rglob("pkgconfig")))
        flags = shlex.split(self.call(["pkg-config", "--cflags", "--libs", "arbisect"]).stdout)
        self.call(["cc", "-Wall", "-Werror", SOURCE / "examples/library.c", *flags, "-o", "user"])
        self.assertEqual(self.call(["./user"]).stdout, "cost 5\n")
        self.write("CMakeLists.txt", PROJECT)
        self.call(["cmake", "-B", "b", f"-DCMAKE_PREFIX_PATH={prefix}"])
        self.call(["cmake", "--build", "b"])
        self.assertEqual(self.call(["b/user"]).stdout, "cost 5\n")
        symbols = self.call(["nm", "--dynamic", "--defined-only", "--just-symbols",
                             next(prefix.rglob("libarbisect.so"))]).stdout.split()
        self.assertEqual({name.split("_")[0] for name in symbols}, {"arbisect"})

        manual = self.call(["man", "--warnings", "-l", prefix / "share/man/man1/arbisect.1"])
        self.assertTrue("--solver" in manual.stdout and not manual.stderr, manual.stderr)
        script = """. "$0"; COMP_WORDS=(arbisect suite --sh); COMP_CWORD=2
                    _arbisect arbisect --sh suite; echo "${COMPREPLY[@]}" """
        completion = prefix / "share/bash-completion/completions/arbisect"
        self.assertEqual(self.call(["bash", "-c", script, completion]).stdout, "--shard\n")

        # The source that `fuzz` builds from must be whole enough to configure.
        self.call(["cmake", "-S", prefix / "share/arbisect/source", "-B", "f",
                   "-DARBISECT_FUZZ_ONLY=ON"])
        self.env["PATH"] = ""
        self.assertIn("apt install afl++", self.cli("fuzz", status=2).stderr)

    def test_cmake_install(self):
        self.call(["cmake", "--install", BUILD, "--prefix", self.folder / "prefix"])
        self.use(self.folder / "prefix")

    def test_debian_package(self):
        # cpack starts two processes for each file, so the thousand numbered seeds take a minute.
        script = self.write("thin.cmake", """
            file(GLOB seeds ${CPACK_TEMPORARY_DIRECTORY}/usr/share/arbisect/source/corpus/*/[1-9]*)
            file(REMOVE ${seeds})""")
        # Under Make it would build first, and after a commit relink what other tests are running.
        self.call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder,
                   "-D", "CPACK_CMAKE_GENERATOR=Ninja",
                   "-D", f"CPACK_PRE_BUILD_SCRIPTS={self.folder / script}"])
        (package,) = self.folder.glob("*.deb")
        self.assertIn("libsqlite3-0", self.call(["dpkg-deb", "-f", package, "Depends"]).stdout)
        self.call(["dpkg-deb", "-x", package, "root"])
        self.use(self.folder / "root" / "usr", fuzzes=True)

    def test_a_packagers_settings(self):
        self.call(["cmake", "-S", SOURCE, "-B", "b", "-DCMAKE_BUILD_TYPE=RelWithDebInfo",
                   "-DCMAKE_INSTALL_LIBDIR=/opt/elsewhere/lib64"])
        self.assertEqual(self.call(["pkg-config", "--variable=libdir", "b/packaging/arbisect.pc"])
                         .stdout, "/opt/elsewhere/lib64\n")
        for entry in json.loads((self.folder / "b/compile_commands.json").read_text()):
            self.assertEqual(re.findall(r"-([DU])NDEBUG", entry["command"])[-1], "U")
        self.write("libxxhash.pc", "Name: x\nDescription: x\nVersion: 0.7.3\nLibs: -lxxhash\n")
        self.env["PKG_CONFIG_PATH"] = str(self.folder)
        self.assertIn("0.8", self.call(["cmake", "-S", SOURCE, "-B", "c"], status=1).stdout)

    def test_sqlite_is_asked_for_what_is_used_and_not_for_a_recent_version(self):
        (self.folder / "old").mkdir()
        header = Path("/usr/include/sqlite3.h").read_text()
        self.write("old/sqlite3.h",
                   re.sub(r'(define SQLITE_VERSION +)".*"', r'\1"3.37.2"', header))
        configure = ["cmake", "-S", SOURCE, "-B", "b", f"-DSQLite3_INCLUDE_DIR={self.folder}/old"]
        self.write("no-json.c", "int sqlite3_open() { return 0; } int sqlite3_exec() { return 1; }"
                                "int sqlite3_close() { return 0; }")
        self.call(["cc", "-shared", "no-json.c", "-o", "no-json.so"])
        refused = self.call([*configure, f"-DSQLite3_LIBRARY={self.folder}/no-json.so"], status=1)
        self.assertIn("SQLITE_ENABLE_JSON1", refused.stderr)
        self.assertIn("3.37.2", self.call([*configure, "-USQLite3_LIBRARY"]).stdout)

    def test_the_schedulers_find_a_program_installed_as_the_manual_says(self):
        program = self.folder / ".local/bin/arbisect"
        program.parent.mkdir(parents=True)
        program.write_text('#!/bin/sh\necho "$*" >>"$HOME/calls"\n')
        program.chmod(0o755)
        self.env = {"HOME": str(self.folder), "PATH": "/usr/bin:/bin"}
        line = (SOURCE / "examples/cluster/crontab").read_text().splitlines()[-1]
        self.assertNotIn("%", line)
        self.call(["sh", "-c", line.split(None, 5)[5]])
        unit = (SOURCE / "examples/cluster/arbisect-nightly.service").read_text()
        self.assertIn("enable-linger", unit)
        self.env["PATH"] = re.search("Environment=PATH=(.*)", unit)[1].replace("%h",
                                                                               str(self.folder))
        for command in re.findall(r"Exec\w+=(.*)", unit):
            self.call(command.split())
        self.assertEqual((self.folder / "calls").read_text().splitlines(),
                         ["suite nightly --max-inconclusive 0.05", "report -o report.html"] * 2)
