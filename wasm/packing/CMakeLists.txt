# Modules that import nothing, and so need no glue.
foreach(name pack unpack)
  add_executable(${name} ${name}.cpp)
  set_target_properties(${name} PROPERTIES SUFFIX .wasm)
  target_compile_features(${name} PRIVATE cxx_std_20)
  target_compile_options(${name} PRIVATE -Os -fno-lto -mbulk-memory)
  target_link_options(${name} PRIVATE
    -Oz -msimd128 --no-entry -sSTANDALONE_WASM -sINITIAL_MEMORY=32MB -sTOTAL_STACK=64KB)
endforeach()
