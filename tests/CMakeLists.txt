file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support OBJECT ${support_sources})
target_include_directories(test_support PUBLIC . ../include ../src ..)
target_compile_definitions(test_support PUBLIC _GNU_SOURCE)
if(TRAWL_SANITIZE)
  target_compile_definitions(test_support PUBLIC IS_SANITIZED)
endif()

function(add_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_support trawl_internal)
endfunction()

# The kernel of libtrawl-text is checked even where that library cannot be built.
set(objects "")
add_kernels(checked_strip ../kernels/text/*.c)
file(GLOB check_sources CONFIGURE_DEPENDS kernels/*.c)
add_test_program(kernel-check ${check_sources} ../dispatch/text/strips.c
  ../kernels/text/scalar/strip.c ${objects})
target_compile_definitions(kernel-check PRIVATE ${tier_definition})
add_test(NAME kernels COMMAND kernel-check)
add_test(NAME kernels/fails-if-none-ran COMMAND kernel-check --only none)
set_tests_properties(kernels/fails-if-none-ran PROPERTIES WILL_FAIL ON)

add_test_program(thread-check core/threads.c)
add_test(NAME threads COMMAND thread-check)

if(CMAKE_CROSSCOMPILING OR TRAWL_EMULATE_AVX512)
  return()
endif()

function(add_example name expected)
  add_executable(example-${name} ../examples/${name}.c)
  target_link_libraries(example-${name} PRIVATE trawl::trawl Threads::Threads)
  add_test(NAME examples/${name} COMMAND sh -c "\"$0\" <\"$1\" && echo done"
    $<TARGET_FILE:example-${name}> ${PROJECT_SOURCE_DIR}/examples/sample.log)
  set_tests_properties(examples/${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${expected}\ndone\n$")
endfunction()

add_example(scan "pattern 0 at .5,10.\npattern 1 at .17,24.")
add_example(stream ".1006,1018.")
add_example(swap_rules "80000 matches in 80000 scans")

find_package(Python3 REQUIRED COMPONENTS Interpreter)
if(TARGET scanner_command)
  file(GLOB command_tests CONFIGURE_DEPENDS cli/*_test.py)
  if(TRAWL_SANITIZE STREQUAL "thread")
    list(FILTER command_tests INCLUDE REGEX "/(grep|follow)_test.py$")
  endif()
  foreach(path IN LISTS command_tests)
    cmake_path(GET path STEM name)
    add_test(NAME command/${name} COMMAND Python3::Interpreter -B -m unittest ${name}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_property(TEST command/${name} PROPERTY ENVIRONMENT
      TRAWL=$<TARGET_FILE:scanner_command> SANITIZERS=${TRAWL_SANITIZE})
  endforeach()
  add_subdirectory(fuzz)
endif()

if(TARGET hs_shared)
  add_subdirectory(hs)
endif()

if(TRAWL_SANITIZE MATCHES "thread|fuzzer")
  return()
endif()

if(TARGET python_native AND TARGET scanner_command)
  add_subdirectory(python)
endif()

find_library(CRITERION_LIBRARY criterion)
if(NOT CRITERION_LIBRARY)
  message(FATAL_ERROR "The tests need Criterion (libcriterion-dev on Debian). "
                      "To build without them, pass -DBUILD_TESTING=OFF.")
endif()
file(GLOB unit_sources CONFIGURE_DEPENDS */*_test.c)
add_test_program(unit-tests ${unit_sources} ../src/cli/common/cores.c)
target_link_libraries(unit-tests PRIVATE ${CRITERION_LIBRARY})
add_test(NAME units COMMAND unit-tests)
set_property(TEST units PROPERTY COST 100) # the longest, so it starts first

file(GLOB counted_sources CONFIGURE_DEPENDS ../src/classic/*.c ../src/base/*.c)
add_executable(classic-bounds classic/bounds.c support/texts.c ${counted_sources}
  ../src/reference/finder.c ../src/literal/frequency.c)
target_include_directories(classic-bounds PRIVATE . ../include ../src ..)
target_compile_definitions(classic-bounds PRIVATE _GNU_SOURCE COUNT_COMPARISONS)
target_link_libraries(classic-bounds PRIVATE ${CRITERION_LIBRARY})
add_test(NAME classic-bounds COMMAND classic-bounds)

if(TARGET trawl_text_shared)
  foreach(name structure distance)
    add_test(NAME text/${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/text/run.sh ${name}_test
      ${Python3_EXECUTABLE} $<TARGET_FILE:trawl_text_shared> $<TARGET_FILE:scanner_command>)
  endforeach()
endif()

if(TRAWL_SANITIZE)
  # Size, cost, emulation and linking are no better tested with sanitizers, and take minutes so.
  set_property(TEST units PROPERTY ENVIRONMENT
    "CRITERION_TEST_PATTERN=!(past_4_gib/*|limits/*|irregular_costs/are_*)")
  return()
endif()

set(TRAWL_CONFORMANCE_DIR ${PROJECT_SOURCE_DIR}/../shared/conformance CACHE PATH
  "Test files of the rust-lang/regex project; the test is skipped without them")
add_test(NAME conformance COMMAND Python3::Interpreter
  ${CMAKE_CURRENT_SOURCE_DIR}/regex/conformance_test.py $<TARGET_FILE:trawl_shared> ${TRAWL_CONFORMANCE_DIR})
set_tests_properties(conformance PROPERTIES SKIP_RETURN_CODE 77)

# Each compares a syntax with its original, and is skipped where that is absent.
function(add_syntax_test name script)
  add_test(NAME syntax/${name} COMMAND Python3::Interpreter -B
    ${CMAKE_CURRENT_SOURCE_DIR}/syntax/${script}_test.py $<TARGET_FILE:trawl_shared> ${ARGN})
  set_tests_properties(syntax/${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

foreach(part matches spellings classes prefilters)
  add_syntax_test(perl-${part} perl ${part})
endforeach()
add_syntax_test(basic basic)
add_syntax_test(locale locale)
set(TRAWL_GROK_DIR ${PROJECT_SOURCE_DIR}/../shared/grok CACHE PATH
  "Logstash's grok definitions; the test is skipped without them")
add_syntax_test(logstash logstash ${TRAWL_GROK_DIR})

if(TARGET re2_wrapper)
  add_test_program(re2-check regex/against_re2.c)
  target_link_libraries(re2-check PRIVATE re2_wrapper)
  add_test(NAME against-re2 COMMAND re2-check)
endif()

if(TARGET trawl-bench)
  # It fails where contenders count different matches. Nothing here depends on the timings.
  add_test(NAME benchmark COMMAND trawl-bench --mib 1 --benchmark_min_time=0.000001
    "--benchmark_filter=-(regex-attacks|cliffs/.*/hyperscan|100k|1m|400|10000|structure-[dfo]|libhs-.*/(feed|set-[56]))")
  add_test(NAME benchmark/rebar COMMAND Python3::Interpreter -B -m unittest rebar_test
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/perf)
  set_property(TEST benchmark/rebar PROPERTY ENVIRONMENT TRAWL_BENCH=$<TARGET_FILE:trawl-bench>
    "DEFINITIONS=$<JOIN:$<TARGET_PROPERTY:trawl-bench,COMPILE_DEFINITIONS>, >")
endif()

set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/packaging)
foreach(library IN LISTS libraries)
  add_test(NAME exports/${library} COMMAND ${scripts}/exports.sh ${scripts}/${library}.symbols
    $<TARGET_FILE:${library}_shared> $<TARGET_FILE:${library}_static>)
endforeach()

# scripts/test installs these tools. Without them CTest lists the tests as not run.
function(needs_trees test)
  foreach(program IN LISTS ARGN)
    find_program(PROGRAM_${program} ${program})
    if(NOT PROGRAM_${program})
      set_tests_properties(${test} PROPERTIES DISABLED ON)
    endif()
  endforeach()
endfunction()

if(TARGET text_command AND TRAWL_INSTALL)
  list(TRANSFORM commands REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE programs)
  add_test(NAME manuals
    COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/manuals.py --check ${programs})
  add_test(NAME embedding COMMAND Python3::Interpreter -B -m unittest embedding_test
    WORKING_DIRECTORY ${scripts})
  set_property(TEST embedding PROPERTY ENVIRONMENT BUILD=${PROJECT_BINARY_DIR})
  needs_trees(embedding clang g++ git pkg-config zsh)
endif()

# Each tier runs on the oldest CPU that has it.
function(add_cpu_test cpu best_tier)
  add_test(NAME emulated/${cpu} COMMAND qemu-x86_64 -cpu ${cpu} $<TARGET_FILE:kernel-check>
    --only ${best_tier} --best ${best_tier})
  needs_trees(emulated/${cpu} qemu-x86_64)
endfunction()

function(add_architecture_test architecture best_tier)
  add_test(NAME emulated/${architecture} COMMAND ${scripts}/emulate.sh
    ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/${architecture} ${architecture} ${best_tier})
  needs_trees(emulated/${architecture} qemu-${architecture} ${architecture}-linux-gnu-gcc)
endfunction()

if(TRAWL_TARGETS_X86_64)
  add_cpu_test(core2duo scalar)
  add_cpu_test(Nehalem sse42)
  add_cpu_test(Haswell avx2)
  add_test(NAME emulated/avx512 COMMAND ${scripts}/emulate_avx512.sh
    ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/avx512 $<TARGET_FILE:scanner_command>)
  set_tests_properties(emulated/avx512 PROPERTIES SKIP_RETURN_CODE 77)
endif()
add_architecture_test(aarch64 neon)
add_architecture_test(s390x scalar) # big-endian, and without a tier of its own
