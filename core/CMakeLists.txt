file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(coilsim_core STATIC ${sources})
add_library(coilsim::core ALIAS coilsim_core)
set_target_properties(coilsim_core PROPERTIES EXPORT_NAME core POSITION_INDEPENDENT_CODE ON)
target_compile_features(coilsim_core PUBLIC cxx_std_20)
target_include_directories(coilsim_core PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/coilsim>)
coilsim_strict_warnings(coilsim_core)
