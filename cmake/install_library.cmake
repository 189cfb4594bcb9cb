# Installs the shared and the static library, the header, and the files by which builds find them.
include(CMakePackageConfigHelpers)

# An archive of the objects as they are would offer every internal name to its user's program.
# Joined into one object, they can keep those to themselves, as the shared library does.
set(joined ${PROJECT_BINARY_DIR}/libsinus.o)
separate_arguments(compiler_flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
if(NOT APPLE) # whose linker does this unasked
  set(keep_names_private COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${joined})
endif()
add_custom_command(
  OUTPUT ${joined}
  COMMAND ${CMAKE_C_COMPILER} ${compiler_flags} -r -nostdlib $<TARGET_OBJECTS:sinus_core>
          -o ${joined}
  ${keep_names_private}
  DEPENDS sinus_core $<TARGET_OBJECTS:sinus_core>
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(sinus_static STATIC ${joined})
set_target_properties(sinus_static PROPERTIES OUTPUT_NAME sinus EXPORT_NAME static
                      LINKER_LANGUAGE C)

# What a program needs beside the static library: whatever this build has found.
set(private_flags "")
get_target_property(dependencies sinus_core LINK_LIBRARIES)
foreach(dependency ${dependencies})
  if(dependency MATCHES "^PkgConfig::(.*)")
    list(APPEND private_flags ${${CMAKE_MATCH_1}_LDFLAGS})
  elseif(dependency STREQUAL CMAKE_DL_LIBS)
    list(APPEND private_flags -l${dependency})
  endif()
endforeach()
list(REMOVE_DUPLICATES private_flags)
list(APPEND private_flags -pthread -lm)
target_link_libraries(sinus_static INTERFACE ${private_flags})

install(TARGETS sinus sinus_static EXPORT sinus INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/sinus.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sinus)
install(EXPORT sinus NAMESPACE sinus:: FILE sinus-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(sinus-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/sinus-config-version.cmake DESTINATION ${cmake_folder})

# Its paths are relative to itself, since `cmake --install --prefix` may put it anywhere.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN private_flags " " private_flags)
configure_file(cmake/sinus.pc.in sinus.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sinus.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
