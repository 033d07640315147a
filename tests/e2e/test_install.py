"""The installed tree and the Debian package, used away from the source."""

import shlex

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

    def use(self, prefix):
        self.program = prefix / "bin" / "arbisect"
        self.cli("check", RIVER)
        self.assertIn("regression", self.cli("suite", "quick", "--rounds", 1, "--max-n", 20).stdout)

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
        self.call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder])
        (package,) = self.folder.glob("*.deb")
        self.assertIn("libsqlite3-0", self.call(["dpkg-deb", "-f", package, "Depends"]).stdout)
        self.call(["dpkg-deb", "-x", package, "root"])
        self.use(self.folder / "root" / "usr")
