# Modules that import nothing, and so need no glue.
foreach(name pack unpack)
  add_executable(${name} ${name}.cpp)
  set_target_properties(${name} PROPERTIES SUFFIX .wasm)
  target_compile_features(${name} PRIVATE cxx_std_20)
  target_compile_options(${name} PRIVATE -Os -fno-lto -mbulk-memory)
  # Nothing throws, but with other flags than the engine's, Emscripten would build libc++ twice.
  target_link_options(${name} PRIVATE -Oz -msimd128 -fwasm-exceptions -sMALLOC=emmalloc --no-entry
    -sSTANDALONE_WASM -sINITIAL_MEMORY=32MB -sTOTAL_STACK=64KB)
endforeach()
