# The Python package, laid out in the build folder so that PYTHONPATH=BUILD/python imports it. Its
# extension has libtrawl within it, and exports nothing but its entry point.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
set(python_folder ${PROJECT_BINARY_DIR}/python)

file(GLOB sources CONFIGURE_DEPENDS python/native/*.c)
add_library(python_native MODULE ${sources} ${trawl_objects})
target_include_directories(python_native PRIVATE include)
target_link_libraries(python_native PRIVATE Python3::Module Threads::Threads)
set_target_properties(python_native PROPERTIES C_VISIBILITY_PRESET hidden
  PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY ${python_folder}/trawl)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  file(CONFIGURE OUTPUT python.map CONTENT "{ global: PyInit_*; local: *; };\n")
  target_link_options(python_native PRIVATE
    "LINKER:--version-script=${PROJECT_BINARY_DIR}/python.map")
  target_compile_options(python_native PRIVATE -fno-plt) # the stable ABI has calls for macros
endif()

file(MAKE_DIRECTORY ${python_folder}/trawl)
file(GLOB modules CONFIGURE_DEPENDS python/trawl/*.py python/trawl/*.pyi python/trawl/py.typed)
foreach(path IN LISTS modules)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${python_folder}/trawl/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
