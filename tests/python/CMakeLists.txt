set(TRAWL_COLUMNS_PYTHON "" CACHE FILEPATH
  "A Python with pyarrow, Polars and Dask; the tests that need it are not run without")

set(variables PYTHONPATH=${python_folder} TRAWL=$<TARGET_FILE:scanner_command>
  SANITIZERS=${TRAWL_SANITIZE})
if(TRAWL_SANITIZE)
  # The interpreter is not sanitized, and frees little at exit. sharing_test.py looks for leaks.
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND variables LD_PRELOAD=${runtime} ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc)
endif()

# With no interpreter, CTest lists the test as not run.
function(add_python_test name interpreter)
  add_test(NAME python/${name} COMMAND env ${variables} "${interpreter}" -B -m unittest ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  if(NOT interpreter)
    set_tests_properties(python/${name} PROPERTIES DISABLED ON)
  endif()
endfunction()

add_python_test(interface ${Python3_EXECUTABLE} one_pattern_test sets_test sharing_test)
add_python_test(against-re ${Python3_EXECUTABLE} against_re_test)
add_python_test(columns "${TRAWL_COLUMNS_PYTHON}" columns_test)
if(NOT TRAWL_SANITIZE)
  add_python_test(dask ${Python3_EXECUTABLE} dask_test)
  add_python_test(newest-dask "${TRAWL_COLUMNS_PYTHON}" dask_test)
  add_python_test(packaging ${Python3_EXECUTABLE} packaging_test)
  set_property(TEST python/packaging PROPERTY COST 50)
endif()
