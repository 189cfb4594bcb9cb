target_sources(sinus_core PRIVATE
  apnea.c crossval_json.c crossval_text.c csv.c format.c json.c marks.c score_table.c summary.c)
