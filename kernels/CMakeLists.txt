# Every file in an instruction set's folder is compiled with that set's flags, and is only called
# once sgb_isa_is_available has found the set. So the binary needs no -march flag.
file(GLOB kernel_sources CONFIGURE_DEPENDS *.c portable/*.c)
add_library(sgb_kernels OBJECT ${kernel_sources})
target_include_directories(sgb_kernels PUBLIC ..)
if(SGB_SANITIZE)
  target_compile_definitions(sgb_kernels PRIVATE SGB_SANITIZED)
endif()

function(sgb_add_kernels pattern)
  file(GLOB sources CONFIGURE_DEPENDS ${pattern})
  target_sources(sgb_kernels PRIVATE ${sources})
  set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS ${ARGN})
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  sgb_add_kernels(avx2/*.c -mavx2 -mfma)
  sgb_add_kernels(avx512/*.c -mavx512f -mavx512bw -mavx512dq -mavx512vl -mfma)
  sgb_add_kernels(avx512/*vnni*.c -mavx512vnni)
  sgb_add_kernels(avx512/*ifma*.c -mavx512ifma)
  sgb_add_kernels(avx512/*gfni*.c -mgfni)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  sgb_add_kernels(neon/*.c)
endif()
