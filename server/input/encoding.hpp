#pragma once

#include <string>
#include <string_view>

namespace coilsim {

struct DecodedText {
    std::string text;      ///< UTF-8, with no byte-order mark and with every line ending as a line feed.
    bool guessed = false;  ///< It was not Unicode and no code page was named, so it was read as Windows-1252.
};

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark; anything else in `code_page`, an iconv
/// name. Throws InputError if the bytes are not text.
DecodedText decode_text(std::string_view bytes, const std::string& code_page = {});

/// How many characters a UTF-8 text has.
std::size_t characters_in(std::string_view text);

}  // namespace coilsim
