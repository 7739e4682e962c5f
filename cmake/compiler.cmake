# Flags for every target of this project. They apply to this directory, and so not to a parent's.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

add_compile_options(
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wvla -Wundef -Wwrite-strings
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
# gcc joins neighbouring fields into one vector load, which stalls if they were just stored apart.
add_compile_options("$<$<COMPILE_LANG_AND_ID:C,GNU>:-fno-tree-slp-vectorize>")
if(TRAWL_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(TRAWL_SANITIZE)
  add_compile_options(-fsanitize=${TRAWL_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${TRAWL_SANITIZE})
endif()

# A parent project that names no kind of build would otherwise get kernels with no optimisation.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_C_FLAGS MATCHES "-O")
  add_compile_options(-O3)
endif()
