add_executable(sinus_command
  main.c arguments.c console.c analysis_setup.c training_job.c crossval.c
  analyze.c beats.c bench.c convert.c convert_picture.c info.c info_recording.c
  cohort.c progress.c
  download.c download/databases.c download/fetch.c download/listing.c download/sha256.c
  enroll.c gallery.c identify.c
  predict.c score.c simulate.c sample_lines.c stream.c train.c)
target_sources(sinus_command PRIVATE generate/completions.c generate/manual.c)
target_link_libraries(sinus_command PRIVATE sinus_core)
set_target_properties(sinus_command PROPERTIES OUTPUT_NAME sinus
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

optional_library(sinus_command CURL libcurl download/http "downloads" LOADED)
