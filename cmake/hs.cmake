# libhs, for programs that were written for Hyperscan. Each kind has libtrawl within it, so that a
# library path is all that such a program needs, and exports nothing but Hyperscan's calls.
# Its headers lie apart from libtrawl's, where they cannot shadow the system's.
set(hs_version 5.4.0)
set(hs_folder ${PROJECT_BINARY_DIR}/hs)

file(GLOB sources CONFIGURE_DEPENDS src/hs/*.c)
list(FILTER sources EXCLUDE REGEX "/compile\\.c$")
set(objects "")
set(object_libraries "")
add_objects(hs_runtime_objects ${sources})
target_compile_definitions(hs_runtime_objects PRIVATE TRAWL_VERSION_STRING="${PROJECT_VERSION}")
set(runtime_objects ${objects} ${trawl_objects})
add_objects(hs_compile_objects src/hs/compile.c)
list(APPEND objects ${trawl_objects})

add_library(hs_shared SHARED ${objects})
add_library(hs_runtime SHARED ${runtime_objects})
set_target_properties(hs_shared hs_runtime PROPERTIES VERSION ${hs_version} SOVERSION 5)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  file(CONFIGURE OUTPUT hs.map CONTENT "{ global: hs_*; local: *; };\n")
  foreach(library hs_shared hs_runtime)
    target_link_options(${library} PRIVATE
      "LINKER:--version-script=${PROJECT_BINARY_DIR}/hs.map" LINKER:-Bsymbolic-functions)
  endforeach()
endif()

list(APPEND object_libraries ${trawl_object_libraries})
add_archive(hs "hs_*")

set_target_properties(hs_shared hs_static PROPERTIES OUTPUT_NAME hs)
foreach(library hs_shared hs_runtime hs_static)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C
    LIBRARY_OUTPUT_DIRECTORY ${hs_folder} ARCHIVE_OUTPUT_DIRECTORY ${hs_folder})
  target_include_directories(${library} INTERFACE
    ${PROJECT_SOURCE_DIR}/src/hs/include ${PROJECT_SOURCE_DIR}/src/hs/include/hs)
  target_link_libraries(${library} PRIVATE Threads::Threads)
endforeach()
