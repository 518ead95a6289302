#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace coilsim {

// A PLC's text has one byte a character. Latin-1 gives every byte a meaning, so any register reads as text.

inline std::string from_latin1(std::string_view bytes) {
    std::string utf8;
    for (const char c : bytes) {
        const unsigned code = static_cast<unsigned char>(c);
        if (code >= 0x80) utf8 += static_cast<char>(0xC0U | code >> 6U);
        utf8 += static_cast<char>(code < 0x80 ? code : 0x80U | (code & 0x3FU));
    }
    return utf8;
}

/// Nothing if a character lies beyond U+00FF.
inline std::optional<std::string> to_latin1(std::string_view utf8) {
    std::string bytes;
    for (std::size_t i = 0; i < utf8.size(); ++i) {
        unsigned code = static_cast<unsigned char>(utf8[i]);
        if (code >= 0x80) {
            if ((code != 0xC2 && code != 0xC3) || ++i == utf8.size()) return {};
            code = (code & 3U) << 6U | (static_cast<unsigned char>(utf8[i]) & 0x3FU);
        }
        bytes += static_cast<char>(code);
    }
    return bytes;
}

}  // namespace coilsim
