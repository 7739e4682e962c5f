# What `cmake --install` and CPack give.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The .pc files find the prefix from their own place, so that it can be chosen when installing.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH prefix_to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(trawl_private_links -pthread)
set(trawl_text_private_links -ldivsufsort)
foreach(library IN LISTS libraries)
  install(TARGETS ${library}_shared ${library}_static EXPORT trawl-targets
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  string(REPLACE _ - name ${library})
  set(private_links ${${library}_private_links})
  configure_file(cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
install(DIRECTORY include/trawl TYPE INCLUDE)

# In folders of its own, where no program finds it unless it is told to.
if(TARGET hs_shared)
  install(TARGETS hs_shared hs_runtime hs_static DESTINATION ${CMAKE_INSTALL_LIBDIR}/trawl-hs)
  install(DIRECTORY src/hs/include/hs DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/trawl-hs)
  file(RELATIVE_PATH hs_pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/trawl-hs/pkgconfig
    ${CMAKE_INSTALL_FULL_INCLUDEDIR}/trawl-hs)
  configure_file(cmake/libhs.pc.in libhs.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/libhs.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/trawl-hs/pkgconfig)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/trawl)
write_basic_package_version_file(trawl-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT trawl-targets NAMESPACE trawl:: DESTINATION ${package_folder})
install(FILES cmake/trawl-config.cmake ${PROJECT_BINARY_DIR}/trawl-config-version.cmake
  DESTINATION ${package_folder})

# zsh looks in site-functions, but Debian's does not under /usr. The prefix is known only when
# installing, and CPack puts its own folder before it.
install(CODE [[
set(zsh_folder site-functions)
if(CMAKE_INSTALL_PREFIX MATCHES "/usr/?$" AND EXISTS /etc/debian_version)
  set(zsh_folder vendor-completions)
endif()]])

foreach(command IN LISTS commands)
  get_target_property(name ${command} OUTPUT_NAME)
  install(TARGETS ${command})
  install(FILES share/man/${name}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES share/bash/${name} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES share/zsh/_${name} DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder}")
endforeach()
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Trawl project" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "A library and commands that find literals, large sets, regexes and
approximate matches, with the best vector instructions of the CPU.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION utils)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdivsufsort-dev, rsyslog")
  include(CPack)
endif()
