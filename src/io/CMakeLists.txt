target_sources(sinus_core PRIVATE
  annotations.c ascii.c atc.c beat_times.c channels.c clock.c extent.c
  file.c file_set.c folder.c format.c
  ishne.c journal.c json.c names.c npy.c number.c output.c output_names.c
  path.c private_file.c reader.c recognise.c series.c sink.c
  store.c strided.c units.c unpack.c wav.c writer.c
  edf/read.c edf/write.c
  matlab/check.c
  text/beat_list.c text/biopac.c text/blocks.c text/body.c text/cell.c text/excerpt.c text/heading.c text/label.c
  text/moment.c text/opensignals.c text/preamble.c text/read.c text/roles.c text/rows.c
  text/plain_rows.c text/slice.c text/table.c text/typography.c text/write.c
  wfdb/header.c wfdb/packing.c wfdb/plan.c wfdb/read.c wfdb/track.c wfdb/write.c)

optional_library(sinus_core FLAC flac wfdb/flac "FLAC signal files")
optional_library(sinus_core MATIO matio matlab/read "MATLAB files" LOADED matlab/library.c)
optional_library(sinus_core ZLIB zlib gzip "gzip files")
if(SINUS_ZLIB AND ZLIB_FOUND)
  target_sources(sinus_core PRIVATE png.c)
else()
  target_sources(sinus_core PRIVATE png_absent.c)
endif()
