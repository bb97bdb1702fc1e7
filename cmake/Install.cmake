include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bchmin)

install(TARGETS bchmin_shared EXPORT bchmin)
install(TARGETS bchmin_static)
install(FILES engine/include/bchmin.h TYPE INCLUDE)
install(EXPORT bchmin NAMESPACE bchmin:: FILE bchminConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(bchminConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/bchminConfigVersion.cmake DESTINATION ${package_dir})

# Paths relative to the .pc file stay right under `cmake --install --prefix`.
file(RELATIVE_PATH pc_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/bchmin.pc.in bchmin.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bchmin.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${BCHMIN_NOTICES} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(BCHMIN_PROGRAM)
  install(TARGETS bchmin)
  configure_file(docs/bchmin.1.in bchmin.1 @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/bchmin.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME bchmin)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bchmin authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
