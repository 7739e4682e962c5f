# libtrawl, static and shared, from one set of objects.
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

# For the tests and the benchmark too, which reach the kernels and the reference.
add_library(trawl_internal INTERFACE)
target_include_directories(trawl_internal INTERFACE include src .)
target_link_libraries(trawl_internal INTERFACE Threads::Threads)

function(add_objects name)
  add_library(${name} OBJECT ${ARGN})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${name} PRIVATE include src .)
  target_sources(trawl_internal INTERFACE $<TARGET_OBJECTS:${name}>)
  set(object_libraries ${object_libraries} ${name} PARENT_SCOPE)
  set(objects ${objects} $<TARGET_OBJECTS:${name}> PARENT_SCOPE)
endfunction()

file(GLOB portable_sources CONFIGURE_DEPENDS dispatch/*.c kernels/scalar/*.c src/*/*.c)
list(FILTER portable_sources EXCLUDE REGEX "/src/text/[^/]*$")
add_objects(trawl_portable ${portable_sources})
target_compile_definitions(trawl_portable PRIVATE
  ${tier_definition} _GNU_SOURCE TRAWL_VERSION_STRING="${PROJECT_VERSION}")

file(GLOB vector_sources CONFIGURE_DEPENDS kernels/*.c)
foreach(tier IN LISTS vector_tiers)
  string(TOUPPER TIER_${tier} definition)
  add_objects(trawl_${tier} ${vector_sources})
  target_compile_definitions(trawl_${tier} PRIVATE ${definition})
  # Searched last, so that a cross build takes nothing but SIMDe from the host's headers.
  target_compile_options(trawl_${tier} PRIVATE ${${tier}_flags} "SHELL:-idirafter '${SIMDE_INCLUDE_DIR}'")
endforeach()

add_library(trawl_shared SHARED ${objects})
set_target_properties(trawl_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
  # Hidden symbols in an archive still clash with a program's own. Linking the objects into one
  # lets them become local.
  set(merged ${PROJECT_BINARY_DIR}/trawl${CMAKE_C_OUTPUT_EXTENSION})
  separate_arguments(user_flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
  add_custom_command(OUTPUT ${merged}
    COMMAND ${CMAKE_C_COMPILER} ${user_flags} -r -nostdlib -o ${merged} ${objects}
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=trawl_* ${merged}
    DEPENDS ${object_libraries} ${objects}
    COMMAND_EXPAND_LISTS VERBATIM)
  add_library(trawl_static STATIC ${merged})
else()
  add_library(trawl_static STATIC ${objects})
endif()

foreach(library trawl_shared trawl_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME trawl LINKER_LANGUAGE C)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE Threads::Threads)
endforeach()

install(TARGETS trawl_shared trawl_static)
install(DIRECTORY include/trawl TYPE INCLUDE)
