file(GLOB kernel_sources CONFIGURE_DEPENDS *.c portable/*.c)
add_library(sgb_kernels OBJECT ${kernel_sources})
target_include_directories(sgb_kernels PUBLIC ..)
