# `cmake --build build --target c_tests` builds each spec/c/NAME_test.c as build/spec/NAME_test.
add_custom_target(c_tests)

function(mpsched_add_test_program source)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_options(${name} PRIVATE -UNDEBUG)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY spec)
  add_dependencies(c_tests ${name})
endfunction()

file(GLOB test_sources CONFIGURE_DEPENDS spec/c/*_test.c)
foreach(source ${test_sources})
  mpsched_add_test_program(${source} mps_core)
endforeach()

# Hosts, which specs start. Those with faults.c have the whole engine linked in, on an allocator that can fail.
mpsched_add_test_program(spec/hosts/api.c mpsched Threads::Threads m)
mpsched_add_test_program(spec/release/release_host.c mpsched)
foreach(host interpreter api_faults)
  mpsched_add_test_program(spec/hosts/${host}.c mps_api mps_binding)
  target_sources(${host} PRIVATE spec/hosts/faults.c)
  foreach(wrapped malloc calloc realloc aligned_alloc strdup free pthread_create luaL_newstate)
    target_link_options(${host} PRIVATE LINKER:--wrap=${wrapped})
  endforeach()
endforeach()
