target_sources(sinus_core PRIVATE
  augment.c autoencoder.c checkpoint.c class_weights.c contrast.c dataset.c distort.c
  example_cache.c fitting.c fold.c job.c noise.c recipe.c recipe_blocks.c recipe_source.c
  record_adder.c record_list.c records.c rhythm_rules.c sample.c signal.c split.c task.c trainer.c
  transfer.c watcher.c
  tasks/apnea.c tasks/beats.c tasks/cycles.c tasks/people.c tasks/qrs.c tasks/rhythms.c
  tasks/segments.c tasks/vf.c)
