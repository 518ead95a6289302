# A project of someone else's. It fetches coilsim if COILSIM_URL is set, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.22)
project(outside LANGUAGES CXX)

if(COILSIM_URL)
    include(FetchContent)
    FetchContent_Declare(coilsim GIT_REPOSITORY ${COILSIM_URL} GIT_TAG main)
    FetchContent_MakeAvailable(coilsim)
else()
    find_package(coilsim 0.1 REQUIRED)
endif()

add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE coilsim::core)
