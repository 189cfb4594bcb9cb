target_sources(sinus_core PRIVATE kernels.c fft_plan.c isa_plain.c)

# Only these files may use instructions beyond the baseline; kernels.c picks among them at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  target_sources(sinus_core PRIVATE isa_avx2.c isa_avx512.c)
  target_compile_definitions(sinus_core PRIVATE SINUS_X86_KERNELS)
  set_source_files_properties(isa_avx2.c TARGET_DIRECTORY sinus_core
                              PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(isa_avx512.c TARGET_DIRECTORY sinus_core
                              PROPERTIES COMPILE_OPTIONS "-mavx512f;-mfma")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64|ARM64")
  target_sources(sinus_core PRIVATE isa_neon.c)
  target_compile_definitions(sinus_core PRIVATE SINUS_NEON_KERNELS)
endif()

# Checks on every register-sized local make the kernels twenty times slower. With GCC they keep only
# those on the heap, where all their operands lie.
if(SINUS_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set_property(SOURCE isa_plain.c isa_avx2.c isa_avx512.c isa_neon.c TARGET_DIRECTORY sinus_core APPEND
               PROPERTY COMPILE_OPTIONS -O2 -g0 -fno-sanitize=undefined --param=asan-stack=0)
elseif(SINUS_SANITIZE)
  target_compile_definitions(sinus_core PRIVATE SINUS_COMPACT_KERNELS)
endif()
