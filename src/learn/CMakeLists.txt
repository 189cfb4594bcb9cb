target_sources(sinus_core PRIVATE
  augment.c checkpoint.c class_weights.c contrast.c dataset.c distort.c noise.c recipe.c recipe_blocks.c recipe_source.c records.c
  example_cache.c fold.c job.c record_list.c signal.c split.c task.c trainer.c transfer.c watcher.c
  autoencoder.c fitting.c rhythm_rules.c sample.c tasks/segments.c
  tasks/apnea.c tasks/beats.c tasks/cycles.c tasks/people.c tasks/qrs.c tasks/rhythms.c tasks/vf.c)
