# With libFuzzer among the sanitizers each target is a program. Otherwise they are only compiled,
# so that they keep building and the linters see them.
set(formats atc edf ishne json matlab npy table wav)
set(others annotations beats fold gallery list model recipe unpack wfdb)
list(TRANSFORM others APPEND .c OUTPUT_VARIABLE other_sources)

if(NOT SINUS_SANITIZE MATCHES "fuzzer")
  add_library(fuzz_sources OBJECT harness.c format.c ${other_sources})
  target_compile_definitions(fuzz_sources PRIVATE FUZZ_FORMAT=edf_format)
  target_link_libraries(fuzz_sources PRIVATE sinus_core)
  return()
endif()

# The unrolled kernels take many minutes to instrument and optimise, and parse nothing.
file(GLOB kernel_sources ${PROJECT_SOURCE_DIR}/src/kernels/isa_*.c)
set_property(SOURCE ${kernel_sources} TARGET_DIRECTORY sinus_core APPEND
             PROPERTY COMPILE_OPTIONS -O0 -fno-sanitize=fuzzer-no-link,undefined)

add_custom_target(fuzzers)
foreach(name ${formats} ${others})
  if(name IN_LIST formats)
    add_executable(fuzz_${name} harness.c format.c)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_FORMAT=${name}_format)
  else()
    add_executable(fuzz_${name} harness.c ${name}.c)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE sinus_core)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
