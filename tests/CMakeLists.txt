find_package(Catch2 REQUIRED)

add_library(coilsim_catch INTERFACE)
target_link_libraries(coilsim_catch INTERFACE Catch2::Catch2WithMain)
target_compile_definitions(coilsim_catch INTERFACE COILSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One Catch2 program from all the sources in a folder.
function(coilsim_catch_suite folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE coilsim_catch ${ARGN})
    # Assertions are slow to optimise and gain nothing from it.
    target_compile_options(${folder}_tests PRIVATE -O0)
    add_test(NAME ${folder} COMMAND ${folder}_tests --warn NoAssertions)
endfunction()

coilsim_catch_suite(core coilsim::core)
