#include "server/client/segment_art.hpp"

#include <algorithm>
#include <span>

namespace coilsim {
namespace {

/// A digit's picture. In `segments`, a letter says which segment lights the stroke at the same place in
/// `strokes`.
struct Stencil {
    std::span<const std::string_view> segments;
    std::span<const std::string_view> strokes;
};

constexpr auto sixteen_segments =
    std::to_array<std::string_view>({" aa bb  ", "h klm c ", " ii jj  ", "g pon d ", " ff ee  "});
constexpr auto sixteen_strokes =
    std::to_array<std::string_view>({" -- --  ", "| \\|/ | ", " -- --  ", "| /|\\ | ", " -- --  "});
constexpr auto seven_segments =
    std::to_array<std::string_view>({" aaa  ", "f   b ", " ggg  ", "e   c ", " ddd h"});
constexpr auto seven_strokes =
    std::to_array<std::string_view>({" ---  ", "|   | ", " ---  ", "|   | ", " --- ."});
constexpr auto led_segments = std::to_array<std::string_view>({" a "});
constexpr auto led_strokes = std::to_array<std::string_view>({"(#)"});

/// Bit 0 is segment a, and so on up; bit 7 of a 7-segment digit is its point.
std::uint32_t lit_segments(DisplayType type, std::uint32_t pattern) {
    if (type == DisplayType::seven_segment_decoded)
        return lit_segments(DisplayType::seven_segment, panel_digits.patterns.at(pattern));
    if (type != DisplayType::seven_segment) return pattern;
    std::uint32_t lit = pattern & decimal_point;
    for (unsigned segment = 0; segment < 7; ++segment) lit |= (pattern >> (6 - segment) & 1U) << segment;
    return lit;
}

Stencil stencil_of(DisplayType type) {
    if (type == DisplayType::sixteen_segment) return {sixteen_segments, sixteen_strokes};
    if (type == DisplayType::leds) return {led_segments, led_strokes};
    return {seven_segments, seven_strokes};
}

}  // namespace

std::vector<std::string> draw_segments(const Display& display, const Memory& memory, std::size_t columns) {
    std::vector<std::string> lines;
    if (display.type() == DisplayType::text) return lines;
    const Stencil stencil = stencil_of(display.type());
    const std::size_t height = stencil.segments.size();
    const std::size_t per_line = std::max<std::size_t>(columns / stencil.segments[0].size(), 1);
    for (std::uint32_t column = 0; column < display.digits(); ++column) {
        if (column % per_line == 0) lines.resize(lines.size() + height);
        const std::uint32_t lit = lit_segments(display.type(), display.pattern(memory, column));
        for (std::size_t row = 0; row < height; ++row) {
            for (std::size_t i = 0; i < stencil.segments[row].size(); ++i) {
                const char segment = stencil.segments[row][i];
                const bool shows = segment == ' ' || (lit >> static_cast<unsigned>(segment - 'a') & 1U) != 0;
                lines[lines.size() - height + row] += shows ? stencil.strokes[row][i] : ' ';
            }
        }
    }
    return lines;
}

}  // namespace coilsim
