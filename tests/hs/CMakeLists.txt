# The programs have no run path, so each test chooses their libhs through LD_LIBRARY_PATH.
add_library(hs_check OBJECT check.c)
target_include_directories(hs_check PUBLIC .. ${PROJECT_SOURCE_DIR}/src/hs/include/hs)
target_compile_definitions(hs_check PUBLIC _GNU_SOURCE)
# They only make calls, and take several times as long to compile when optimised.
target_compile_options(hs_check PUBLIC -O0)

function(add_hs_program name)
  add_executable(hs-${name} ${ARGN})
  target_link_libraries(hs-${name} PRIVATE hs_check hs_shared Threads::Threads)
  set_target_properties(hs-${name} PROPERTIES SKIP_BUILD_RPATH ON)
endfunction()

file(GLOB misuse_sources CONFIGURE_DEPENDS misuse/*.c)
add_hs_program(events events.c trials.c)
add_hs_program(misuse ${misuse_sources})
add_hs_program(sharing sharing.c)
add_hs_program(stored stored.c)

set(variables TRAWL_HS=$<TARGET_SONAME_FILE:hs_shared> BUILD=${PROJECT_BINARY_DIR}
  PROGRAM=$<TARGET_FILE:hs-stored>)
find_library(HYPERSCAN_SONAME_FILE libhs.so.5)
find_path(HYPERSCAN_HEADERS hs_runtime.h PATH_SUFFIXES hs)
# Hyperscan's compiler is dozens of times slower on a sanitizer's allocator.
if(HYPERSCAN_SONAME_FILE AND HYPERSCAN_HEADERS AND NOT TRAWL_SANITIZE)
  list(APPEND variables HYPERSCAN=${HYPERSCAN_SONAME_FILE} HYPERSCAN_HEADERS=${HYPERSCAN_HEADERS})
endif()

function(add_hs_test name)
  add_test(NAME hs/${name} COMMAND Python3::Interpreter -B ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(hs/${name} PROPERTIES ENVIRONMENT "${variables}" SKIP_RETURN_CODE 77)
endfunction()

add_test(NAME hs/threads-and-sharing COMMAND hs-sharing)
set_property(TEST hs/threads-and-sharing PROPERTY ENVIRONMENT
  LD_LIBRARY_PATH=$<TARGET_FILE_DIR:hs_shared>)
add_hs_test(misuse misuse_test.py $<TARGET_FILE:hs-misuse>)
add_hs_test(stored -m unittest stored_test)

if(TRAWL_SANITIZE)
  add_hs_test(events events_test.py $<TARGET_FILE:hs-events> 1001 100)
  return()
endif()

add_hs_test(events events_test.py $<TARGET_FILE:hs-events> 1 300)
add_hs_program(answers answers.c)
add_hs_test(answers answers_test.py $<TARGET_FILE:hs-answers>)
add_hs_test(rspamd rspamd_test.py ${PROJECT_BINARY_DIR}/rspamd)
set(TRAWL_HS_SUITE_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
  "Holds tools/hs-suite and hyperscan/, its recorded cases; the test is skipped without them")
add_hs_test(suite suite_test.py ${TRAWL_HS_SUITE_DIR}/tools/hs-suite ${TRAWL_HS_SUITE_DIR}/hyperscan)
if(TRAWL_INSTALL)
  add_hs_test(interface -m unittest interface_test)
endif()
