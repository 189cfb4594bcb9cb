target_sources(sinus_core PRIVATE confusion.c ec57.c episodes.c roc.c significance.c)
