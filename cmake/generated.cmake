# C sources made from data: the regression trees, the drivers, the schema, the report's style and
# script, and the version.
set(generated ${PROJECT_BINARY_DIR}/generated)
set(REGRESSION_SOURCE ${generated}/regressions.c)
set(SCHEMA_SOURCE ${generated}/schema.c)
set(VERSION_SOURCE ${generated}/version.c)

function(file_as_c_string path out)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  set(${out} "\"${escaped}\"" PARENT_SCOPE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endfunction()

# NAME.txt is in the vertex model; NAME.edge.txt and NAME.treedepth.txt are in those.
file(GLOB trees CONFIGURE_DEPENDS corpus/regressions/*.txt)
set(text "#include \"harness/trees/regressions.h\"\nconst ab_regression ab_regressions[] = {\n")
foreach(path ${trees})
  get_filename_component(name ${path} NAME_WE)
  set(model VERTEX)
  if(path MATCHES "\\.(edge|treedepth)\\.txt$")
    string(TOUPPER ${CMAKE_MATCH_1} model)
  endif()
  file_as_c_string(${path} contents)
  string(APPEND text "{\"${name}\", AB_MODEL_${model}, ${contents}},\n")
endforeach()
file(CONFIGURE OUTPUT ${REGRESSION_SOURCE} CONTENT "${text}{0}};\n" @ONLY)

set(text "#include \"db/schema.h\"\n")
foreach(folder migrations views)
  file(GLOB scripts CONFIGURE_DEPENDS db/${folder}/*.sql)
  string(APPEND text "const char *const ab_${folder}[] = {\n")
  foreach(path ${scripts})
    file_as_c_string(${path} contents)
    string(APPEND text "${contents},\n")
  endforeach()
  string(APPEND text "0};\n")
endforeach()
# The program that is built only for fuzzing has no db/.
if(scripts)
  string(APPEND text "#include \"db/report/page.h\"\n")
  foreach(ending css js)
    file_as_c_string(${PROJECT_SOURCE_DIR}/db/report/page.${ending} contents)
    string(APPEND text "const char *const ab_page_${ending} = ${contents};\n")
  endforeach()
endif()
file(CONFIGURE OUTPUT ${SCHEMA_SOURCE} CONTENT "${text}" @ONLY)

set(DRIVER_SOURCE ${generated}/drivers.c)
file(GLOB drivers CONFIGURE_DEPENDS harness/build/arbisect_solver.h harness/build/driver/*.[ch]
     harness/build/driver/*.py)
set(text "#include \"harness/build/drivers.h\"\nconst ab_driver_file ab_driver_files[] = {\n")
foreach(path ${drivers})
  get_filename_component(name ${path} NAME)
  file_as_c_string(${path} contents)
  string(APPEND text "{\"${name}\", ${contents}},\n")
endforeach()
file(CONFIGURE OUTPUT ${DRIVER_SOURCE} CONTENT "${text}{0}};\n" @ONLY)

add_custom_target(
  version BYPRODUCTS ${VERSION_SOURCE} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DRELEASE=${PROJECT_VERSION} -DSOURCE=${PROJECT_SOURCE_DIR}
          -DOUTPUT=${VERSION_SOURCE} -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake)
