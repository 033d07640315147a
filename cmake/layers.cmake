# A layer is a static library that sees the headers of its own folder and of the layers it USES, and
# no others: its include path holds links to just those. So solver/ cannot include oracle/.
function(arbisect_layer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
  list(FILTER sources EXCLUDE REGEX "/driver/[^/]*$")
  add_library(${name} STATIC ${sources} ${ARG_SOURCES})
  set(view ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${view})
  foreach(visible ${name} ${ARG_USES})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${visible} ${view}/${visible} SYMBOLIC)
  endforeach()
  target_include_directories(${name} PRIVATE ${view})
  target_link_libraries(${name} PUBLIC ${ARG_USES})
endfunction()

# A program sees everything.
function(arbisect_program name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE fuzz)
endfunction()
