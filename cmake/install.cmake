include(CMakePackageConfigHelpers)
set(packaging ${PROJECT_BINARY_DIR}/packaging)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/arbisect)

add_custom_command(
  TARGET arbisect POST_BUILD VERBATIM
  COMMAND arbisect --print-manual > ${packaging}/arbisect.1
  COMMAND arbisect --print-completion > ${packaging}/arbisect)

# The .pc file finds its prefix from its own place, so `cmake --install --prefix` may choose any.
# A folder that was given as an absolute path stays where it is.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${pc_to_prefix}")
foreach(folder LIBDIR INCLUDEDIR)
  set(pc_${folder} ${CMAKE_INSTALL_${folder}})
  if(NOT IS_ABSOLUTE ${pc_${folder}})
    set(pc_${folder} "\${prefix}/${pc_${folder}}")
  endif()
endforeach()
configure_file(cmake/arbisect.pc.in ${packaging}/arbisect.pc @ONLY)
write_basic_package_version_file(${packaging}/arbisect-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)

install(TARGETS arbisect arbisect-verify)
install(TARGETS library EXPORT arbisect)
install(TARGETS arbisect-mutator DESTINATION ${CMAKE_INSTALL_LIBDIR}/arbisect)
install(EXPORT arbisect NAMESPACE arbisect:: FILE arbisect-config.cmake DESTINATION ${cmake_folder})
install(FILES ${packaging}/arbisect-config-version.cmake DESTINATION ${cmake_folder})
install(FILES library/arbisect.h harness/build/arbisect_solver.h TYPE INCLUDE)
install(FILES ${packaging}/arbisect.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${packaging}/arbisect.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${packaging}/arbisect DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY oracle/verify DESTINATION ${CMAKE_INSTALL_DOCDIR}/oracle)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

# `arbisect fuzz` compiles its instrumented target from these.
install(DIRECTORY cmake core corpus formats fuzz harness library oracle solver
        DESTINATION share/arbisect/source)
install(FILES CMakeLists.txt DESTINATION share/arbisect/source)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The arbisect authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc, g++, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "afl++, clang, libclang-rt-dev, llvm, cmake, make, pkg-config, libxxhash-dev, libjansson-dev, libexpat1-dev, libmpfr-dev")
include(CPack)
