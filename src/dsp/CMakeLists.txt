target_sources(sinus_core PRIVATE
  average.c filter.c fourier.c resampler.c statistics.c steps.c trace.c
  steps/centre.c steps/fft.c steps/savitzky_golay.c)

target_link_libraries(sinus_core PUBLIC PkgConfig::KISSFFT)
