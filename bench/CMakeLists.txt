add_executable(bin_product EXCLUDE_FROM_ALL bin_product.c)
target_link_libraries(bin_product PRIVATE sinus_core)
# The peak is that of fused multiply-adds.
target_compile_options(bin_product PRIVATE -ffp-contract=fast)
