"""Inside another CMake project, qzllvm changes nothing of the parent's."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]

# It has targets and a function with names that any project might choose.
PARENT = """cmake_minimum_required(VERSION 3.22)
project(parent C)
include(CTest)
find_package(Threads REQUIRED)
foreach(name IN ITEMS base core library runtime product)
    add_custom_target(${{name}})
endforeach()
function(add_layer)
    add_executable(host host.c)
endfunction()
{inclusion}
add_layer()
if(TARGET qzllvm::qzllvm)
    target_link_libraries(host PRIVATE qzllvm::qzllvm)
    qzllvm_add(hello hello.quoi)
endif()
"""

INCLUSIONS = {
    "add_subdirectory": f'add_subdirectory("{SOURCE}" qzllvm)',
    "FetchContent": f'include(FetchContent)\nFetchContent_Declare(qzllvm SOURCE_DIR "{SOURCE}")\n'
                    "FetchContent_MakeAvailable(qzllvm)",
}

# What a parent may choose for its own code.
OWN_SETTINGS = """set(CMAKE_BUILD_TYPE Debug)
set(CMAKE_C_FLAGS "-Werror=shadow -ffast-math -mtune=generic -fsanitize=address -ffile-prefix-map=a=b")
set(CMAKE_C_FLAGS_DEBUG "-Ofast -DNDEBUG")
set(CMAKE_EXE_LINKER_FLAGS --coverage)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_DEBUG ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY_DEBUG parents_programs)
set(CMAKE_DEBUG_POSTFIX parents_postfix)
add_compile_definitions(parents_macro)
add_compile_options($<$<CONFIG:Debug>:--coverage>)
add_link_options(-fsanitize=address)
include_directories(parents_headers)
link_libraries(parents_library)
"""

# Ours, and those that CMake makes for a further project, language or directory.
NOT_THE_PARENTS = re.compile(r"qz|FETCHCONTENT_|CMAKE_(ASM|NUMBER_OF_MAKEFILES)", re.IGNORECASE)


class Parent(unittest.TestCase):
    def configure(self, inclusion: str, generator: str = "Ninja") -> Path:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "CMakeLists.txt").write_text(PARENT.format(inclusion=inclusion))
        (folder / "host.c").write_text("int main(void) {}\n")
        (folder / "hello.quoi").write_text("print 1.\n")
        self.output_of("cmake", "-G", generator, "-S", folder, "-B", folder / "build")
        return folder / "build"

    def output_of(self, *command: str | Path) -> str:
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def state_of(self, build: Path) -> dict[str, object]:
        cache = (build / "CMakeCache.txt").read_text().splitlines()
        self.output_of("cmake", "--install", build, "--prefix", build.parent / "prefix")
        state = {
            "cache": [line for line in cache if re.match(r"\w", line) and not NOT_THE_PARENTS.match(line)],
            "files": [file.name for file in sorted(build.iterdir()) if file.name not in ("qzllvm", "_deps")],
            "command": self.output_of("ninja", "-C", build, "-t", "commands", "CMakeFiles/host.dir/host.c.o")
            .splitlines()[-1].replace(f"-I{SOURCE}/include", "").split(),
            "tests": self.output_of("ctest", "--test-dir", build, "--show-only").splitlines()[-1:],
            "installed": [str(file) for file in (build.parent / "prefix").rglob("*")],
        }
        return {key: [line.replace(str(build.parent), "") for line in lines] for key, lines in state.items()}

    def test_settings_flags_tests_and_installs_stay_the_same(self) -> None:
        self.maxDiff = None
        alone = self.state_of(self.configure(""))
        for name, inclusion in INCLUSIONS.items():
            with self.subTest(name):
                self.assertEqual(self.state_of(self.configure(inclusion)), alone)

    def test_the_parents_settings_do_not_hide_the_librarys_functions(self) -> None:
        build = self.configure("set(CMAKE_C_VISIBILITY_PRESET hidden)\n" + INCLUSIONS["add_subdirectory"])
        commands = self.output_of("ninja", "-C", build, "-t", "commands", "host").splitlines()
        self.assertEqual([line.split("/")[-1] for line in commands if "-fvisibility=hidden" in line], ["host.c"])

    def test_the_parents_flags_and_folders_do_not_reach_the_compiler(self) -> None:
        for generator in "Ninja", "Ninja Multi-Config":
            with self.subTest(generator):
                build = self.configure(OWN_SETTINGS + INCLUSIONS["add_subdirectory"], generator)
                commands = self.output_of("ninja", "-C", build, "-t", "commands", "qz_library", "hello_build")
                leaked = re.findall(r"parents\w*|-ffast-math|-Ofast|-flto|-fsanitize|--coverage", commands)
                self.assertEqual(set(leaked), set())
                self.assertIn(f"{build}/qzllvm/qzllvm build ", commands)
                compiling = set(next(line for line in commands.splitlines() if line.endswith("/cli/main.c")).split())
                self.assertLessEqual({"-w", "-mtune=generic", "-ffile-prefix-map=a=b"}, compiling)
                self.assertNotIn("-DNDEBUG", compiling)


if __name__ == "__main__":
    unittest.main()
