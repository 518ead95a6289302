#include "core/conversions/segments.hpp"

#include "core/conversions/digits.hpp"

namespace coilsim {
namespace {

struct Glyph {
    char character;
    std::string_view segments;
};

// No two are alike, so that a display's text can be read back from its registers.
// clang-format off
constexpr auto glyphs = std::to_array<Glyph>({
    {'!', "hf"},        {'"', "hl"},         {'#', "cdefijlo"},  {'$', "abdefhijlo"}, {'%', "adehijlmop"},
    {'&', "aefgikln"},  {'\'', "l"},         {'(', "belo"},      {')', "aflo"},       {'*', "ijklmnop"},
    {'+', "ijlo"},      {',', "p"},          {'-', "ij"},        {'.', "f"},          {'/', "mp"},
    {'0', "abcdefghmp"}, {'1', "cdm"},       {'2', "abcefgij"},  {'3', "abcdefj"},    {'4', "cdhij"},
    {'5', "abdefhij"},  {'6', "abdefghij"},  {'7', "abcd"},      {'8', "abcdefghij"}, {'9', "abcdefhij"},
    {':', "fi"},        {';', "lp"},         {'<', "mn"},        {'=', "efij"},       {'>', "kp"},
    {'?', "abcjo"},     {'@', "abcefghjl"},
    {'A', "abcdghij"},  {'B', "abcdefjlo"},  {'C', "abefgh"},    {'D', "abcdeflo"},   {'E', "abefghi"},
    {'F', "abghi"},     {'G', "abdefghj"},   {'H', "cdghij"},    {'I', "abeflo"},     {'J', "cdefg"},
    {'K', "ghimn"},     {'L', "efgh"},       {'M', "cdghkm"},    {'N', "cdghkn"},     {'O', "abcdefgh"},
    {'P', "abcghij"},   {'Q', "abcdefghn"},  {'R', "abcghijn"},  {'S', "abdefjk"},    {'T', "ablo"},
    {'U', "cdefgh"},    {'V', "ghmp"},       {'W', "cdghnp"},    {'X', "kmnp"},       {'Y', "kmo"},
    {'Z', "abefmp"},
    {'[', "afgh"},      {'\\', "kn"},        {']', "bcde"},      {'^', "np"},         {'_', "ef"},
    {'`', "k"},
    {'a', "efgio"},     {'b', "fghio"},      {'c', "fgi"},       {'d', "cdejo"},      {'e', "fgip"},
    {'f', "bijlo"},     {'g', "afhilo"},     {'h', "ghio"},      {'i', "o"},          {'j', "fglo"},
    {'k', "lmno"},      {'l', "elo"},        {'m', "dgijo"},     {'n', "gio"},        {'o', "fgio"},
    {'p', "aghil"},     {'q', "ahilo"},      {'r', "gi"},        {'s', "afhio"},      {'t', "fghi"},
    {'u', "fgo"},       {'v', "gp"},         {'w', "dgnp"},      {'x', "ijnp"},       {'y', "cdejl"},
    {'z', "fip"},
    {'{', "beilo"},     {'|', "lo"},         {'}', "afjlo"},     {'~', "hkm"},
});
// clang-format on

constexpr SixteenSegmentFont draw_font() {
    SixteenSegmentFont font{};
    for (const Glyph& glyph : glyphs) {
        unsigned pattern = 0;
        for (const char segment : glyph.segments) pattern |= 1U << static_cast<unsigned>(segment - 'a');
        font[static_cast<std::size_t>(glyph.character)] = static_cast<std::uint16_t>(pattern);
    }
    for (std::uint32_t code = 0; code < 16; ++code) {
        font[code] = font[static_cast<std::size_t>(digit_character(code))];
    }
    return font;
}

}  // namespace

const SixteenSegmentFont& default_font() {
    static constexpr SixteenSegmentFont font = draw_font();
    return font;
}

}  // namespace coilsim
