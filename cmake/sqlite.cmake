# The JSON functions are optional before SQLite 3.38, so a version number alone does not tell.
include(CheckCSourceRuns)
include(CMakePushCheckState)
find_package(SQLite3 3.37 REQUIRED) # for sqlite3_changes64
if(NOT TARGET SQLite3::SQLite3) # newer versions of CMake deprecate the other name
  add_library(SQLite3::SQLite3 ALIAS SQLite::SQLite3)
endif()
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  return()
endif()

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES ${SQLite3_LIBRARIES})
set(CMAKE_REQUIRED_INCLUDES ${SQLite3_INCLUDE_DIRS})
check_c_source_runs([[
#include <sqlite3.h>
int main(void) {
  sqlite3 *db = 0;
  return sqlite3_open(":memory:", &db) ||
         sqlite3_exec(db, "SELECT json_extract(json_group_array(value), '$'), row_number() OVER ()"
                          " FROM json_each('[1]')", 0, 0, 0) ||
         sqlite3_close(db);
}]] SQLITE_HAS_JSON)
cmake_pop_check_state()
if(NOT SQLITE_HAS_JSON)
  unset(SQLITE_HAS_JSON CACHE)
  message(FATAL_ERROR "${SQLite3_LIBRARY} lacks the JSON or the window functions; "
                      "build SQLite with -DSQLITE_ENABLE_JSON1")
endif()
