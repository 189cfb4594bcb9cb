target_sources(sinus_core PRIVATE
  adam.c layer.c loss.c model.c network.c run.c tensor_file.c
  layers/add.c layers/concat.c layers/conv.c layers/conv_direct.c layers/conv_fft.c
  layers/dense.c layers/dropout.c layers/embedding.c layers/fan.c layers/flatten.c layers/pool.c layers/units.c
  layers/affine.c layers/attention.c layers/batch_norm.c layers/window.c)
