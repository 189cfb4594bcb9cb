# The libraries that no build can do without. All that are missing are named at once, with the
# packages that hold them, since whoever runs `pip install` sees only this message.
find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND)
  set(missing_names pkg-config)
  set(missing_debian pkg-config)
endif()

# Gives the target PkgConfig::PREFIX.
macro(required_library prefix module name debian)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET GLOBAL ${module})
  endif()
  if(NOT ${prefix}_FOUND)
    list(APPEND missing_names "${name}")
    string(APPEND missing_debian " ${debian}")
  endif()
endmacro()

function(report_missing_libraries)
  if(missing_names)
    list(JOIN missing_names ", " names)
    string(STRIP "${missing_debian}" debian)
    message(FATAL_ERROR "sinus needs ${names}. Install the development packages, then try again. "
                        "On Debian and Ubuntu:\n"
                        "  sudo apt-get install ${debian}\n")
  endif()
endfunction()
