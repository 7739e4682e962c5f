include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/trawl-targets.cmake)

# Only trawl::text_static links libdivsufsort, so the package is of use without it.
if(TARGET trawl::text_static AND NOT TARGET trawl::divsufsort)
  find_library(DIVSUFSORT_LIBRARY divsufsort)
  if(DIVSUFSORT_LIBRARY)
    add_library(trawl::divsufsort UNKNOWN IMPORTED)
    set_target_properties(trawl::divsufsort PROPERTIES IMPORTED_LOCATION "${DIVSUFSORT_LIBRARY}")
  endif()
endif()
