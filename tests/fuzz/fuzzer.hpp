#pragma once

#include <cstdlib>
#include <string_view>

#include "core/input_error.hpp"
#include "server/system/log.hpp"

/// Each fuzzer's own part. An InputError is a right answer to bad input; anything else thrown is a finding.
void try_input(std::string_view input);

inline void require(bool condition) {
    if (!condition) std::abort();
}

// NOLINTNEXTLINE(misc-definitions-in-headers): each fuzzer is a program of one file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    coilsim::log::set_level(coilsim::log::Level::off);
    try {
        try_input({reinterpret_cast<const char*>(data), size});
    } catch (const coilsim::InputError& error) {
        require(*error.what() != '\0');
    }
    return 0;
}
