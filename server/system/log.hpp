#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "core/names.hpp"

/// The program's log on stderr. Only log.cpp includes spdlog, which is slow to compile.
namespace coilsim::log {

enum class Level { debug, info, warning, error, off };

inline constexpr auto level_names = std::to_array<Named<Level>>({
    {"debug", Level::debug},
    {"info", Level::info},
    {"warn", Level::warning},
    {"error", Level::error},
    {"off", Level::off},
    {"trace", Level::debug},
    {"warning", Level::warning},
    {"critical", Level::error},
});

void set_level(Level level);
bool wants(Level level);

/// One line, whatever `text` holds: control characters are escaped.
void write(Level level, std::string_view text);

template <typename... Parts>
void line(Level level, const Parts&... parts) {
    if (wants(level)) write(level, concat(parts...));
}

/// Keeps one kind of line from flooding the log: a burst, then a few a second.
class RateLimit {
public:
    RateLimit(Level level, std::string_view what) : level_(level), what_(what) {}

    /// Whether to write a line now. Says first how many were left out.
    bool admit();

    template <typename... Parts>
    void line(const Parts&... parts) {
        if (admit()) write(level_, concat(parts...));
    }

private:
    Level level_;
    std::string_view what_;
    std::chrono::steady_clock::time_point busy_until_;
    std::uint64_t left_out_ = 0;
};

}  // namespace coilsim::log
