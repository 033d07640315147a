# A layer is a folder built as a static library. Its include path holds links to its own folder and
# to the layers it USES, directly or not, and to nothing else. So solver/ cannot include oracle/.
# The layer harness/trees is the target harness-trees.
function(arbisect_layer folder)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  string(REPLACE "/" "-" name ${folder})
  string(REPLACE "/" "-" used "${ARG_USES}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/driver/[^/]*$|/verify/main.c$")
  add_library(${name} STATIC ${sources} ${ARG_SOURCES})
  target_link_libraries(${name} PUBLIC ${used})

  set(visible ${folder})
  foreach(layer ${used})
    get_target_property(inherited ${layer} VISIBLE_FOLDERS)
    list(APPEND visible ${inherited})
  endforeach()
  list(REMOVE_DUPLICATES visible)
  set_target_properties(${name} PROPERTIES VISIBLE_FOLDERS "${visible}")

  set(view ${PROJECT_BINARY_DIR}/views/${name})
  file(REMOVE_RECURSE ${view})
  foreach(path ${visible})
    get_filename_component(above ${view}/${path} DIRECTORY)
    file(MAKE_DIRECTORY ${above})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${path} ${view}/${path} SYMBOLIC)
  endforeach()
  target_include_directories(${name} PRIVATE ${view})
endfunction()

# A program sees everything.
function(arbisect_program name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE fuzz)
  if(ARBISECT_SANITIZE)
    target_link_options(${name} PRIVATE -no-pie) # for the reason given in harness/build/compile.c
  endif()
endfunction()

# An include path cannot order the files within one folder, so those are checked for cycles.
add_custom_target(
  imports ALL VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/imports.cmake)
