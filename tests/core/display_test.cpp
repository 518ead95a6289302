#include <set>

#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

using enum DisplayType;

TEST_CASE("every printable character has a 16-segment pattern of its own, and reads back") {
    auto plc = plc_with("fatek-fbs", "TDSP 0 R0 0 1 R3904 0");
    std::set<std::uint32_t> patterns;
    for (char character = ' '; character <= '~'; ++character) {
        plc.set("R0", character);
        patterns.insert(plc.get("R3904"));
        CHECK(plc.shows(sixteen_segment, "R3904", 1) == std::string(1, character));
    }
    CHECK(patterns.size() == 95);
}

TEST_CASE("the 16-segment font has its documented bit order, and hexadecimal digits for 00H-0FH") {
    const SixteenSegmentFont& font = default_font();
    CHECK(font[' '] == 0);
    CHECK(font['O'] == 0x00FF);
    CHECK(font['A'] == 0x03CF);
    CHECK(font['*'] == 0xFF00);
    for (std::size_t code = 0; code < 16; ++code)
        CHECK(font[code] == font.at(static_cast<std::size_t>("0123456789ABCDEF"[code])));
}

TEST_CASE("a display reads its registers from left to right") {
    struct Reading {
        DisplayType type;
        std::string_view at;
        std::uint32_t digits;
        std::string_view given, text;
    };
    for (const auto& [type, at, digits, given, text] : std::initializer_list<Reading>{
             {sixteen_segment, "D0", 3, "D0=FFFFH,0,03CFH", "A ?"},
             {seven_segment, "D0", 4, "D0=6DB3H,0001H", " -24."},
             {seven_segment, "D0", 4, "D0=4F37H,7702H", "A?EH"},
             {seven_segment_decoded, "D0", 7, "D0=CDE9H,0FABH", " -EHct9"},
             {seven_segment_decoded, "Y0", 3, "K3Y0=120H", "120"},
             {segd, "D0", 2, "D0=FF27H,0071H", "F7"},
             {segd, "Y0", 2, "K4Y0=863FH", "1.0"},
             {DisplayType::text, "D0", 8, "D0=3132H,00B0H,4141H", "21°"},
             {DisplayType::text, "D0", 3, "D0:text=ABCD", "ABC"},
             {leds, "D0", 5, "D0=FFE3H", "00011"},
             {leds, "Y6", 3, "Y10=1", "100"},
         }) {
        TestPlc plc(definition_of("mitsubishi-fx3u"));
        plc.set(given);
        CHECK(plc.shows(type, at, digits) == text);
    }
}

TEST_CASE("a text display follows its byte order") {
    TestPlc plc(definition_of("mitsubishi-fx3u"));
    plc.set("D0=4142H,4344H,4546H");
    const Device d0 = plc.plc.definition().devices().parse("D0");
    const Display high("high", text, d0, 3, ByteOrder::high_first);
    const Display single("single", text, d0, 3, ByteOrder::one_per_word);
    CHECK(plc.plc.text_of(high) == "ABC");
    CHECK(to_string(high.devices()) == "D0-D1");
    CHECK(plc.plc.text_of(single) == "BDF");
    CHECK(single.patterns(plc.plc.memory()) == Values{0x42, 0x44, 0x46});
}

TEST_CASE("a display must fit in its devices") {
    const Device last = profile_named("fatek-fbs").devices().parse("R4167");
    CHECK_NOTHROW(Display("fits", seven_segment_decoded, last, 4));
    CHECK_THROWS_WITH(Display("long", seven_segment_decoded, last, 5), has("run past R4167"));
}

}  // namespace
}  // namespace coilsim::testing
