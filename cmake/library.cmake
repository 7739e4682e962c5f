# The libraries. Each is both static and shared, from one set of objects.
include(CheckSymbolExists)
find_package(Threads REQUIRED)

# Ask the compiler, which knows its target even where CMAKE_SYSTEM_PROCESSOR does not.
check_symbol_exists(__x86_64__ "" TRAWL_TARGETS_X86_64)
check_symbol_exists(__AARCH64EL__ "" TRAWL_TARGETS_AARCH64)
if(TRAWL_TARGETS_X86_64)
  set(vector_tiers sse42 avx2 avx512)
  set(tier_definition HAVE_X86_TIERS)
elseif(TRAWL_TARGETS_AARCH64)
  set(vector_tiers neon)
  set(tier_definition HAVE_NEON_TIER)
endif()

# dispatch/cpu.c checks the CPU for exactly these.
set(sse42_flags -msse4.2 -mpopcnt)
set(avx2_flags ${sse42_flags} -mavx2 -mbmi -mbmi2)
set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512vl -mavx512vbmi)

if(TRAWL_EMULATE_AVX512)
  set(avx512_flags ${avx2_flags} -Wno-psabi)
  add_compile_definitions(EMULATE_AVX512)
endif()

if(vector_tiers)
  find_path(SIMDE_INCLUDE_DIR simde/x86/avx2.h CMAKE_FIND_ROOT_PATH_BOTH)
  if(NOT SIMDE_INCLUDE_DIR)
    message(FATAL_ERROR "SIMDe was not found. Install it (libsimde-dev on Debian), or set "
                        "SIMDE_INCLUDE_DIR to the folder that holds simde/.")
  endif()
endif()

function(add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${name} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR})
  set(object_libraries ${object_libraries} ${name} PARENT_SCOPE)
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

macro(add_kernels name glob)
  file(GLOB sources CONFIGURE_DEPENDS ${glob})
  foreach(tier IN LISTS vector_tiers)
    string(TOUPPER TIER_${tier} definition)
    add_objects(${name}_${tier} ${sources})
    target_compile_definitions(${name}_${tier} PRIVATE ${definition})
    # Searched last, so that a cross build takes nothing but SIMDe from the host's headers.
    target_compile_options(${name}_${tier} PRIVATE
      ${${tier}_flags} "SHELL:-idirafter '${SIMDE_INCLUDE_DIR}'")
    if(TRAWL_SANITIZE MATCHES fuzzer)
      # They are slow to instrument. Their edges guide nothing, and the address part of the tests
      # has them under both sanitizers.
      target_compile_options(${name}_${tier} PRIVATE -fno-sanitize=all)
      target_compile_definitions(${name}_${tier} PRIVATE KEEPS_LOOPS_ROLLED)
    endif()
  endforeach()
endmacro()

# Makes NAME_static from the caller's `objects`, with only the symbols that match `exported`.
function(add_archive name exported)
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY AND NOT TRAWL_SANITIZE)
    # Hidden symbols in an archive still clash with a program's own. Linking the objects into one
    # lets them become local.
    set(merged ${PROJECT_BINARY_DIR}/${name}${CMAKE_C_OUTPUT_EXTENSION})
    separate_arguments(user_flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
    add_custom_command(OUTPUT ${merged}
      COMMAND ${CMAKE_C_COMPILER} ${user_flags} -r -nostdlib -o ${merged} ${objects}
      COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=${exported} ${merged}
      DEPENDS ${object_libraries} ${objects}
      COMMAND_EXPAND_LISTS VERBATIM)
    set(objects ${merged})
  endif()
  add_library(${name}_static STATIC ${objects})
endfunction()

# Makes NAME_shared and NAME_static, and NAME_internal for the tests and the benchmark, which reach
# the kernels and the reference. SOURCES and KERNELS are globs; the second are built for each tier.
function(add_trawl_library name)
  cmake_parse_arguments(PARSE_ARGV 1 the "" "EXPORTED_AS" "SOURCES;KERNELS;LINKS")
  set(objects "")
  set(object_libraries "")
  file(GLOB sources CONFIGURE_DEPENDS ${the_SOURCES})
  add_objects(${name}_portable ${sources})
  target_compile_definitions(${name}_portable PRIVATE
    ${tier_definition} _GNU_SOURCE TRAWL_VERSION_STRING="${PROJECT_VERSION}")

  add_kernels(${name} ${the_KERNELS})

  add_library(${name}_internal INTERFACE)
  target_include_directories(${name}_internal INTERFACE include src .)
  target_sources(${name}_internal INTERFACE ${objects})
  target_link_libraries(${name}_internal INTERFACE ${the_LINKS})

  add_library(${name}_shared SHARED ${objects})
  set_target_properties(${name}_shared PROPERTIES EXPORT_NAME ${the_EXPORTED_AS}
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

  set(${name}_objects ${objects} PARENT_SCOPE)
  set(${name}_object_libraries ${object_libraries} PARENT_SCOPE)
  add_archive(${name} "trawl_*")
  set_target_properties(${name}_static PROPERTIES EXPORT_NAME ${the_EXPORTED_AS}_static)

  string(REPLACE _ - file_name ${name})
  foreach(library ${name}_shared ${name}_static)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ${file_name} LINKER_LANGUAGE C)
    target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_link_libraries(${library} PRIVATE ${the_LINKS})
  endforeach()

  # Within another project, the kind that it prefers is the only one built.
  set(kinds static shared)
  if(BUILD_SHARED_LIBS)
    list(REVERSE kinds)
  endif()
  list(POP_FRONT kinds preferred other)
  add_library(trawl::${the_EXPORTED_AS} ALIAS ${name}_${preferred})
  add_library(trawl::${the_EXPORTED_AS}_static ALIAS ${name}_static)
  if(NOT TRAWL_INSTALL)
    set_target_properties(${name}_${other} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  set(libraries ${libraries} ${name} PARENT_SCOPE)
endfunction()

set(libraries "")
set(folders base classic core fuzzy grok literal plan reference regex regex/* syntax syntax/*)
list(TRANSFORM folders REPLACE ".+" "src/\\0/*.c")
add_trawl_library(trawl EXPORTED_AS trawl LINKS Threads::Threads
  SOURCES dispatch/*.c kernels/scalar/*.c ${folders} KERNELS kernels/*.c)

if(TRAWL_BUILD_TEXT)
  find_library(DIVSUFSORT_LIBRARY divsufsort)
  find_path(DIVSUFSORT_INCLUDE_DIR divsufsort.h)
  if(DIVSUFSORT_LIBRARY AND DIVSUFSORT_INCLUDE_DIR)
    # The installed package names this target and not a path; trawl-config.cmake finds it anew.
    add_library(trawl::divsufsort UNKNOWN IMPORTED)
    set_target_properties(trawl::divsufsort PROPERTIES IMPORTED_LOCATION "${DIVSUFSORT_LIBRARY}")
    add_trawl_library(trawl_text EXPORTED_AS text LINKS trawl::divsufsort
      SOURCES src/text/*.c src/text/*/*.c dispatch/cpu.c dispatch/text/*.c kernels/text/scalar/*.c
        src/base/arena.c src/base/buffer.c src/base/heap.c src/base/prefixes.c src/base/sort.c
      KERNELS kernels/text/*.c)
    target_include_directories(trawl_text_portable SYSTEM PRIVATE ${DIVSUFSORT_INCLUDE_DIR})
  else()
    message(STATUS "libtrawl-text is left out: it needs libdivsufsort")
  endif()
endif()
