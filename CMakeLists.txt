cmake_minimum_required(VERSION 3.18)
project(mpsched VERSION 1.0.0 LANGUAGES C DESCRIPTION "Schedules tasks that need several machines at once")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# A line of progress for each file would start a process of its own.
set_property(GLOBAL PROPERTY RULE_MESSAGES OFF)

if(NOT MPSCHED_ROCK_LUADIR)
  find_package(PkgConfig REQUIRED)
  pkg_search_module(LUA REQUIRED lua5.4 lua-5.4 lua54)
endif()
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Fused multiply-adds would make keys, and so schedules, differ between processors.
add_compile_options(-Wall -Wextra -Wshadow -Wpedantic -ffp-contract=off -fno-math-errno)
add_compile_definitions(_GNU_SOURCE MPS_VERSION="${PROJECT_VERSION}")
include_directories(engine)

option(MPSCHED_ASSERTIONS "Keep the engine's assertions in an optimised build" OFF)
if(MPSCHED_ASSERTIONS)
  add_compile_options(-UNDEBUG)
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS engine/core/*.c)
add_library(mps_core STATIC ${core_sources})
target_link_libraries(mps_core PUBLIC Threads::Threads m)

# These know nothing of Lua, and are built without its headers.
file(GLOB io_sources CONFIGURE_DEPENDS engine/text/*.c engine/system/*.c)
add_library(mps_io STATIC ${io_sources})
target_link_libraries(mps_io PUBLIC ZLIB::ZLIB)

# Stored runs are reused only by the same build. The settings' file is written only when they change.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(build_options COMPILE_OPTIONS)
file(CONFIGURE OUTPUT build_settings.txt
     CONTENT "${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}
${CMAKE_SYSTEM_PROCESSOR} ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${build_options}\n" @ONLY)
file(GLOB_RECURSE engine_files CONFIGURE_DEPENDS engine/*.c engine/*.h engine/*.inc)
add_custom_command(OUTPUT build_digest.c
                   COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/build_digest.cmake
                   DEPENDS ${engine_files} ${PROJECT_BINARY_DIR}/build_settings.txt CMakeLists.txt cmake/build_digest.cmake
                   VERBATIM)

file(GLOB_RECURSE binding_sources CONFIGURE_DEPENDS engine/binding/*.c)
add_library(mps_binding OBJECT ${binding_sources} ${PROJECT_BINARY_DIR}/build_digest.c)
target_include_directories(mps_binding PUBLIC ${LUA_INCLUDE_DIRS})
target_link_libraries(mps_binding PUBLIC mps_core mps_io ${CMAKE_DL_LIBS})

# The build folder mirrors an installed prefix, so both are searched in the same way.
add_library(mps_module MODULE)
target_link_libraries(mps_module PRIVATE mps_binding)
set_target_properties(mps_module PROPERTIES PREFIX "" OUTPUT_NAME core LIBRARY_OUTPUT_DIRECTORY lib/lua/5.4/mpsched)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/lua/5.4)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/lua/mpsched ${PROJECT_BINARY_DIR}/share/lua/5.4/mpsched SYMBOLIC)

# A rock is the Lua module alone, in the folders that LuaRocks names.
include(cmake/lua_files.cmake)
if(MPSCHED_ROCK_LUADIR)
  mpsched_install_lua_files(${MPSCHED_ROCK_LUADIR} ${MPSCHED_ROCK_LIBDIR})
  return()
endif()

file(GLOB api_sources CONFIGURE_DEPENDS engine/api/*.c)
add_library(mps_api OBJECT ${api_sources})
target_include_directories(mps_api PUBLIC engine/include)
target_link_libraries(mps_api PUBLIC mps_binding ${LUA_LINK_LIBRARIES} ${CMAKE_DL_LIBS})

add_library(mpsched SHARED)
target_include_directories(mpsched PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)
target_link_libraries(mpsched PRIVATE mps_api mps_binding)
target_link_options(mpsched PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/engine/api/exports.map)
set_target_properties(mpsched PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                         LIBRARY_OUTPUT_DIRECTORY lib)

file(GLOB main_sources CONFIGURE_DEPENDS engine/main/*.c)
add_executable(mps_program ${main_sources})
target_link_libraries(mps_program PRIVATE mpsched Threads::Threads)
set_target_properties(mps_program PROPERTIES OUTPUT_NAME mpsched)

include(cmake/install.cmake)
include(cmake/tests.cmake)
