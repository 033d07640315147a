cmake_minimum_required(VERSION 3.18)
project(arbisect VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Solver and verification harness for binary search in weighted trees")

option(ARBISECT_WERROR "Treat warnings as errors" OFF)
option(ARBISECT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(ARBISECT_TESTS "Build the tests, which need CUnit and Python" OFF)
option(ARBISECT_FUZZ_ONLY "Build only the fuzz target program" OFF)

# Assertions stay on: in a judge, a broken invariant must not pass silently.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE -O2)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-UNDEBUG)
# Fused multiply-adds would make the heuristics choose differently on different processors.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -ffp-contract=off -ffunction-sections)
add_link_options(-Wl,--gc-sections)
if(ARBISECT_WERROR)
  add_compile_options(-Werror)
endif()
if(ARBISECT_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/layers.cmake)
include(cmake/generated.cmake)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
macro(require_library variable debian_package)
  pkg_check_modules(${variable} IMPORTED_TARGET ${ARGN})
  if(NOT ${variable}_FOUND)
    message(FATAL_ERROR "arbisect needs ${ARGV2}; on Debian: apt install ${debian_package}")
  endif()
endmacro()
require_library(XXHASH libxxhash-dev libxxhash>=0.8)
require_library(MPFR libmpfr-dev mpfr>=4 gmp)
require_library(JANSSON libjansson-dev jansson)
find_package(EXPAT REQUIRED)

arbisect_layer(core SOURCES ${VERSION_SOURCE})
target_link_libraries(core PUBLIC PkgConfig::XXHASH m)
add_dependencies(core version)
arbisect_layer(formats USES core)
target_link_libraries(formats PUBLIC PkgConfig::JANSSON EXPAT::EXPAT)
arbisect_layer(solver USES core)
arbisect_layer(oracle USES core)
target_link_libraries(oracle PUBLIC Threads::Threads)
arbisect_layer(harness/trees SOURCES ${REGRESSION_SOURCE} USES core)
arbisect_layer(harness/claims USES core)
target_link_libraries(harness-claims PUBLIC PkgConfig::MPFR)
arbisect_layer(harness/solve USES solver oracle harness/claims)
arbisect_layer(harness/crash USES core)
arbisect_layer(harness/process USES harness/crash)
arbisect_layer(harness/build SOURCES ${DRIVER_SOURCE} USES harness/process)
arbisect_layer(harness/subjects USES harness/solve harness/process harness/build formats)
arbisect_layer(harness/judge USES harness/subjects harness/trees)
arbisect_layer(harness/selftest USES harness/judge)
# The table of checks names the self-tests, so whatever links the one needs the other.
target_link_libraries(harness-judge INTERFACE harness-selftest)
arbisect_layer(harness/refute USES harness/judge)
arbisect_layer(harness/suite USES harness/refute)
arbisect_layer(harness/triage USES harness/judge)
arbisect_layer(fuzz USES harness/suite harness/triage)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(
  fuzz PRIVATE AB_INSTALLED_MUTATOR="${bin_to_lib}/arbisect/libarbisect-mutator.so")

arbisect_program(arbisect-target fuzz/driver/main.c)
if(ARBISECT_FUZZ_ONLY)
  return()
endif()

include(cmake/sqlite.cmake)
arbisect_layer(db SOURCES ${SCHEMA_SOURCE} USES core formats)
target_link_libraries(db PUBLIC SQLite3::SQLite3)

arbisect_layer(lifecycle USES db harness/suite harness/triage)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
arbisect_program(arbisect ${cli_sources})
target_link_libraries(arbisect PRIVATE lifecycle)
if(ARBISECT_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  # The tests start it thousands of times, and loading the runtimes is a quarter of each start.
  target_link_options(arbisect PRIVATE -static-libasan -static-libubsan)
endif()

# It is built from its own folder alone, as a referee would build it.
file(GLOB verifier_sources CONFIGURE_DEPENDS oracle/verify/*.c)
add_executable(arbisect-verify ${verifier_sources})

add_library(arbisect-mutator MODULE fuzz/driver/mutator.c fuzz/driver/judge.c)
target_include_directories(arbisect-mutator PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(arbisect-mutator PRIVATE fuzz)

file(GLOB library_sources CONFIGURE_DEPENDS library/*.c)
add_library(library SHARED ${library_sources})
target_include_directories(library PRIVATE ${PROJECT_SOURCE_DIR}
                           PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/harness/build>
                           INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(library PRIVATE harness-judge)
set_target_properties(library PROPERTIES OUTPUT_NAME arbisect EXPORT_NAME arbisect)
if(NOT SKBUILD) # a wheel cannot hold links, and would get three copies
  set_target_properties(library PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
endif()

# With PYTHONPATH=build/python, the package can be tried without installing it.
file(GLOB python_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} python/arbisect/*.py)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python/arbisect/prefix/lib)
foreach(path ${python_files})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${path} ${PROJECT_BINARY_DIR}/${path} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/libarbisect.so
     ${PROJECT_BINARY_DIR}/python/arbisect/prefix/lib/libarbisect.so SYMBOLIC)

include(cmake/install.cmake)
if(ARBISECT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
