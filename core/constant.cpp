#include "core/constant.hpp"

#include <charconv>
#include <cmath>

#include "core/text.hpp"

namespace coilsim {
namespace {

bool drop_prefix(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    if (found) text.remove_prefix(prefix.size());
    return found;
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view text) {
    const std::string spelled = upper(trim(text));
    std::string_view rest = spelled;
    const bool decimal_only = drop_prefix(rest, "K");
    const bool negative = drop_prefix(rest, "-");
    if (!negative) drop_prefix(rest, "+");

    int radix = 10;
    if (!decimal_only) {
        if (drop_prefix(rest, "0X") || drop_prefix(rest, "16#") || drop_prefix(rest, "H")) {
            radix = 16;
        } else if (rest.ends_with('H')) {
            // FFFFH is a number, but "each" is a word.
            if (trim(text).ends_with('h') && rest.find_first_of("0123456789") == std::string_view::npos)
                return {};
            rest.remove_suffix(1);
            radix = 16;
        }
    }
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value, radix);
    if (error != std::errc{} || end != rest.data() + rest.size() || rest.starts_with('-')) return {};
    return negative ? -value : value;
}

std::optional<double> parse_number(std::string_view text) {
    if (const auto whole = parse_integer(text)) return static_cast<double>(*whole);
    const std::string spelled = upper(trim(text));
    std::string_view rest = spelled;
    drop_prefix(rest, "E");
    if (drop_prefix(rest, "+") && rest.starts_with('-')) return {};
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error != std::errc{} || end != rest.data() + rest.size() || !std::isfinite(value)) return {};
    return value;
}

}  // namespace coilsim
