target_sources(sinus_core PRIVATE analyze_beat_list.c analyze_file.c analyzer.c library.c options.c
  gallery.c gallery_file.c file_warnings.c judge_segments.c signature.c stream.c
  analyze_samples.c predict.c cohort.c cohort_row.c fingerprint.c result_files.c)
