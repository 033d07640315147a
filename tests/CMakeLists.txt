pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.c)
arbisect_program(unit-tests ${unit_sources})
target_link_libraries(unit-tests PRIVATE lifecycle library PkgConfig::CUNIT)
if(ARBISECT_SANITIZE)
  return()
endif()

# The sanitizers have their own allocator, so this one is built only here.
add_executable(allocation-test allocation.c)
target_include_directories(allocation-test PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(allocation-test PRIVATE library)
add_test(NAME allocation COMMAND allocation-test)

# The drivers are compiled on users' machines, so here they only meet the warnings and the linter.
file(GLOB drivers ${PROJECT_SOURCE_DIR}/harness/build/driver/*.c)
add_library(drivers OBJECT ${drivers} bench/bugs/bugs.c bench/bugs/held_back.c bench/bugs/program.c
            bench/rules/loop.c bench/rules/rounded.c bench/rules/rules.c
            e2e/many_bugs.c e2e/moody.c e2e/switched.c e2e/plain/dp.c)
target_include_directories(drivers PRIVATE ${PROJECT_SOURCE_DIR}/harness/build ${PROJECT_SOURCE_DIR}/library)

add_library(clock MODULE e2e/clock.c)
set_target_properties(clock PROPERTIES C_VISIBILITY_PRESET default)

# Each of these links only if its part needs nothing but core/.
function(link_alone name)
  add_library(${name}-alone MODULE ${VERSION_SOURCE})
  target_link_libraries(${name}-alone PRIVATE -Wl,--whole-archive $<TARGET_FILE:${name}> -Wl,--no-whole-archive)
  add_dependencies(${name}-alone ${name})
  target_link_libraries(${name}-alone PRIVATE core Threads::Threads -Wl,--no-undefined,--no-gc-sections)
endfunction()
set_source_files_properties(${VERSION_SOURCE} PROPERTIES GENERATED TRUE)
link_alone(solver)
link_alone(oracle)

# Debian's own Python starts much faster than a version manager's shim, and solvers start often.
find_program(PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(PYTHON python3 REQUIRED)
function(add_end_to_end prefix folder skipped)
  foreach(script ${ARGN})
    add_test(NAME ${prefix}/${script} COMMAND ${PYTHON} -B -m unittest -v test_${script}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
    set_tests_properties(${prefix}/${script} PROPERTIES
                         ENVIRONMENT "ARBISECT_BUILD=${folder};ARBISECT_TEST_SKIP=${skipped}")
  endforeach()
endfunction()

# `./run test` builds a second copy of everything, under ASan and UBSan, in sanitized/.
set(sanitized ${PROJECT_BINARY_DIR}/sanitized)
foreach(folder core formats solver oracle harness db lifecycle fuzz library)
  add_test(NAME unit/${folder} COMMAND unit-tests ${folder})
  add_test(NAME sanitized/unit/${folder} COMMAND ${sanitized}/tests/unit-tests ${folder})
endforeach()
set(on_both solvers history triage forms building evidence refute contest verifier commands corpus reading play)
add_end_to_end(sanitized/e2e ${sanitized} plain_only ${on_both})
# The plain build takes only what the sanitized one has left out.
foreach(script ${on_both})
  file(STRINGS e2e/test_${script}.py marks REGEX "@plain_only")
  if(marks)
    add_end_to_end(e2e ${PROJECT_BINARY_DIR} unmarked ${script})
  endif()
endforeach()
add_end_to_end(e2e ${PROJECT_BINARY_DIR} "" laws terms claims signatures model model_laws nights install python fuzz_solvers docs scale verdicts report weakness
               toolchains layers processes fairness files mutate bounds fuzz faults)
# These repeat some of the above, so the whole run leaves them out.
add_end_to_end(quick ${PROJECT_BINARY_DIR} plain_only,sanitized_only ${on_both} terms signatures verdicts
               fairness files)

# A budget for a shallow analysis, which takes a fraction of the time of `./run lint`.
add_test(NAME lint COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/lint.sh ${PROJECT_BINARY_DIR} 5000)
# The longest start first, so that none is left to run alone at the end.
set_tests_properties(lint e2e/faults e2e/fuzz e2e/fuzz_solvers e2e/model e2e/model_laws
                     PROPERTIES COST 1000)
