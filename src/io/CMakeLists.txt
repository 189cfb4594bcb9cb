target_sources(sinus_core PRIVATE
  annotations.c ascii.c atc.c beat_times.c channels.c clock.c extent.c
  file.c file_set.c folder.c format.c
  ishne.c journal.c json.c names.c npy.c number.c output.c output_names.c
  path.c private_file.c reader.c recognise.c series.c sink.c
  store.c strided.c units.c unpack.c wav.c writer.c
  edf/read.c edf/write.c
  matlab/check.c
  text/beat_list.c text/biopac.c text/body.c text/cell.c text/excerpt.c text/heading.c text/label.c
  text/moment.c text/opensignals.c text/preamble.c text/read.c text/roles.c text/rows.c
  text/slice.c text/table.c text/typography.c text/write.c
  wfdb/header.c wfdb/packing.c wfdb/plan.c wfdb/read.c wfdb/track.c wfdb/write.c)

include(${PROJECT_SOURCE_DIR}/cmake/loaded_library.cmake)

# Builds NAME.c if the library is there and wanted, else NAME_absent.c, which tells the user.
# With a further source file, that one loads the library when it is needed, and it is not linked.
function(optional_library option package name purpose)
  option(SINUS_${option} "Read ${purpose} (needs ${package})" ON)
  if(SINUS_${option})
    pkg_check_modules(${option} QUIET IMPORTED_TARGET GLOBAL ${package})
  endif()
  if(SINUS_${option} AND ${option}_FOUND)
    target_sources(sinus_core PRIVATE ${name}.c ${ARGN})
    if(ARGN)
      use_loaded_library(sinus_core ${option})
    else()
      target_link_libraries(sinus_core PUBLIC PkgConfig::${option})
    endif()
  else()
    message(NOTICE "Building without ${package}: sinus will refuse ${purpose}.")
    target_sources(sinus_core PRIVATE ${name}_absent.c)
  endif()
endfunction()

optional_library(FLAC flac wfdb/flac "FLAC signal files")
optional_library(MATIO matio matlab/read "MATLAB files" matlab/library.c)
optional_library(ZLIB zlib gzip "gzip files")
