target_sources(sinus_core PRIVATE
  aami.c apnea.c beat_analysis.c beat_model.c beat_stream.c beats_alone.c classifier.c findings.c
  gallery.c gap_filler.c model_set.c panel.c simulator.c spans.c stretches.c tachogram.c
  detect/candidates.c detect/judge.c detect/metronome.c detect/pan_tompkins.c detect/r_peak.c
  detect/wavelet_locator.c segmenter.c
  features/beat_context.c features/beat_train.c features/cutter.c
  features/describer.c features/features.c features/neighbourhood.c features/night_minute.c features/qrs_candidate.c
  features/signal_window.c features/strip.c features/usual_beat.c features/window.c
  live/announcer.c live/episode_watch.c live/monitor.c
  rhythm/af.c rhythm/episodes.c rhythm/flutter.c rhythm/hrv.c rhythm/hrv_spectrum.c
  rhythm/revision.c rhythm/rhythm.c rhythm/rules.c rhythm/verdict.c)
