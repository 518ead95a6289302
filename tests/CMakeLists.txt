find_package(Catch2 REQUIRED)

add_library(coilsim_catch INTERFACE)
target_link_libraries(coilsim_catch INTERFACE Catch2::Catch2WithMain)
target_compile_definitions(coilsim_catch INTERFACE COILSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One Catch2 program from all the sources in a folder.
function(coilsim_catch_suite folder)
    add_executable(${folder}_tests)
    coilsim_add_folder(${folder}_tests ${folder})
    target_link_libraries(${folder}_tests PRIVATE coilsim_catch ${ARGN})
    # Assertions are slow to optimise and gain nothing from it.
    target_compile_options(${folder}_tests PRIVATE -O0)
    add_test(NAME ${folder} COMMAND ${folder}_tests --warn NoAssertions)
endfunction()

coilsim_catch_suite(core coilsim::core)
if(NOT COILSIM_SERVER)
    return()
endif()
coilsim_catch_suite(server coilsim_server)
coilsim_catch_suite(allocation coilsim_server)

file(GLOB scenarios CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenarios/*.yaml)
add_test(NAME scenarios COMMAND coilsim test ${scenarios})

# The distribution's Python, which has its pymodbus.
set(pytest /usr/bin/python3 -B -m pytest -q -p no:cacheprovider)
add_test(NAME e2e COMMAND ${pytest} ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
add_test(NAME how-to COMMAND ${pytest} ${PROJECT_SOURCE_DIR}/docs/examples)
add_test(NAME browser COMMAND npm --prefix ${CMAKE_CURRENT_SOURCE_DIR} run --silent browser)
set_tests_properties(e2e how-to browser PROPERTIES ENVIRONMENT COILSIM_PROGRAM=$<TARGET_FILE:coilsim>)

add_subdirectory(bench)
add_subdirectory(fuzz)
