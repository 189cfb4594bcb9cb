# `cpack` puts all that is installed into one Debian package.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sinus authors" CACHE STRING "The maintainer of the package")
set(CPACK_PACKAGE_DESCRIPTION
    "A command and a C library that find beats, rhythms and heart-rate variability.
It is a research tool, not a medical device.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
    GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# That finds only what is linked. Debian names the packages of the others after their sonames.
set(loaded ${SINUS_MATIO_SONAME} ${SINUS_CURL_SONAME})
list(TRANSFORM loaded REPLACE "\\.so\\." "")
list(JOIN loaded ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
# This also makes the package run ldconfig.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/deb_layout.cmake)
include(CPack)
