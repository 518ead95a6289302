#include "core/display.hpp"

#include <algorithm>
#include <initializer_list>

#include "core/conversions/digits.hpp"
#include "core/conversions/latin1.hpp"

namespace coilsim {
namespace {

char read_sixteen_segments(std::uint32_t pattern, const SixteenSegmentFont& font) {
    for (char c = ' '; c <= '~'; ++c) {
        if (font[static_cast<std::size_t>(c)] == pattern) return c;
    }
    // A scenario may have redrawn the digits and left codes 00H-0FH as they were.
    for (std::uint32_t code = 0; code < 16; ++code) {
        if (font[code] == pattern) return digit_character(code);
    }
    return pattern == 0 ? ' ' : '?';
}

std::string read_seven_segments(std::uint32_t pattern, std::initializer_list<const SevenSegmentFont*> fonts) {
    const std::uint32_t segments = pattern & ~decimal_point;
    std::string text = segments == 0 ? " " : "?";
    for (const SevenSegmentFont* font : fonts) {
        for (std::size_t nibble = 0; nibble < font->patterns.size(); ++nibble) {
            if (font->patterns[nibble] == segments) text = font->characters.substr(nibble, 1);
        }
    }
    return (pattern & decimal_point) != 0 ? text + "." : text;
}

}  // namespace

Display::Display(std::string name, DisplayType type, const Device& at, std::uint32_t digits, ByteOrder bytes)
    : name_(std::move(name)), type_(type), digits_(digits), bytes_(bytes), devices_{at, 1} {
    const std::uint32_t last = std::max(offset_of(digits - 1), offset_of(digits > 1 ? digits - 2 : 0));
    devices_ = range_holding(at, last + pattern_width());
}

unsigned Display::pattern_width() const {
    switch (type_) {
        case DisplayType::sixteen_segment: return 16;
        case DisplayType::seven_segment_decoded: return 4;
        case DisplayType::leds: return 1;
        default: return 8;
    }
}

std::uint32_t Display::offset_of(std::uint32_t position) const {
    if (type_ == DisplayType::text) return character_offset(bytes_, position);
    // SEGD fills one byte of a register, or eight outputs.
    if (type_ == DisplayType::segd && !devices_.first.area->holds_bits()) return 16 * position;
    return pattern_width() * position;
}

std::uint32_t Display::pattern(const Memory& memory, std::uint32_t column) const {
    const std::uint32_t position = type_ == DisplayType::text ? column : digits_ - 1 - column;
    return memory.read(devices_.begin() + offset_of(position), pattern_width());
}

std::vector<std::uint32_t> Display::patterns(const Memory& memory) const {
    std::vector<std::uint32_t> all(digits_);
    for (std::uint32_t column = 0; column < digits_; ++column) all[column] = pattern(memory, column);
    return all;
}

std::string Display::text(const Memory& memory, const SixteenSegmentFont& font) const {
    std::string text;
    for (const std::uint32_t pattern : patterns(memory)) {
        if (type_ == DisplayType::text && pattern == 0) break;
        switch (type_) {
            case DisplayType::sixteen_segment: text += read_sixteen_segments(pattern, font); break;
            case DisplayType::seven_segment:
                text += read_seven_segments(pattern, {&hex_digits, &panel_digits});
                break;
            case DisplayType::seven_segment_decoded: text += panel_digits.characters[pattern]; break;
            case DisplayType::segd: text += read_seven_segments(pattern, {&segd_digits}); break;
            case DisplayType::text: text += static_cast<char>(pattern); break;
            case DisplayType::leds: text += digit_character(pattern); break;
        }
    }
    return from_latin1(text);
}

}  // namespace coilsim
