#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace coilsim {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}
bool all_digits(std::string_view text);

std::string upper(std::string_view text);
std::string lower(std::string_view text);
std::string_view trim(std::string_view text);

/// The non-empty pieces of `text` between any of the `separators`.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// "a, b or c".
std::string list_of(const std::vector<std::string>& items, std::string_view last_joint = "or");

/// The manuals' spelling of a hexadecimal value: `6D33H`.
std::string hex(std::uint32_t value, int digits = 4);

/// The shortest decimal text that reads back as `value`.
std::string decimal(double value);

/// `text` with control characters and broken UTF-8 escaped, so that it is safe in a log line or a terminal.
std::string printable(std::string_view text);

/// A user's text for a message: printable, and cut short if it is long.
std::string excerpt(std::string_view text);
std::string quote(std::string_view text);

/// " Did you mean X?" if a candidate is a likely correction of `wrong`, else nothing.
std::string suggestion(std::string_view wrong, const std::vector<std::string>& candidates);

namespace detail {
inline void append(std::string& out, std::string_view part) {
    out += part;
}
template <std::integral Number>
void append(std::string& out, Number part) {
    out += std::to_string(part);
}
}  // namespace detail

/// Joins texts and whole numbers. The core has no formatting library, so that it has no dependencies.
template <typename... Parts>
std::string concat(const Parts&... parts) {
    std::string out;
    (detail::append(out, parts), ...);
    return out;
}

}  // namespace coilsim
