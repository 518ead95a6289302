#include <random>

#include "core/constant.hpp"
#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

const DeviceTable& devices_of(std::string_view profile) {
    return profile_named(profile).devices();
}

TEST_CASE("every vendor's spelling of a constant") {
    for (const char* text : {"31", "K31", "k+31", "H1F", "1FH", "1fh", "16#1F", "0x1F", " 31 "})
        CHECK(parse_integer(text) == 31);
    CHECK(parse_integer("K-12") == -12);
    for (const char* text :
         {"", "K", "H", "K1F", "KH1", "1.5", "--1", "0x-1", "1 2", "99999999999999999999"}) {
        INFO(text);
        CHECK_FALSE(parse_integer(text));
    }
    for (const char* text : {"-3.5", "E-3.5", "-35e-1"}) CHECK(parse_number(text) == -3.5);
    for (const char* text : {"E", "inf", "nan", "1e999", "3.5x"}) CHECK_FALSE(parse_number(text));
}

TEST_CASE("each profile has the devices of its manual, and not one more") {
    for (const auto& [profile, ranges] : {
             std::pair{
                 "fatek-fbs",
                 "X0-X255 Y0-Y255 M0-M2001 S0-S999 T0-T255 C0-C199 C200-C255 R0-R4167 R5000-R8071 D0-D4095"},
             {"mitsubishi-fx2nc",
              "X0-X267 Y0-Y267 M0-M3071 M8000-M8255 S0-S999 T0-T255 C0-C199 C200-C255 D0-D7999 D8000-D8255 "
              "V0-V7 Z0-Z7"},
             {"mitsubishi-fx3u",
              "X0-X377 Y0-Y377 M0-M7679 M8000-M8511 S0-S4095 T0-T511 C0-C199 C200-C255 D0-D7999 D8000-D8511 "
              "R0-R32767"},
             {"wecon-lx5v",
              "X0-X1777 Y0-Y1777 M0-M7999 S0-S4095 SM0-SM4095 T0-T511 C0-C255 LC0-LC255 HSC0-HSC15 D0-D7999 "
              "R0-R29999 SD0-SD4095 V0-V7 Z0-Z7"},
             {"delta-ah500",
              "X0-X511 Y0-Y511 M0-M8191 SM0-SM2047 S0-S2047 T0-T2047 C0-C2047 HC0-HC63 D0-D32767 L0-L32767 "
              "SR0-SR2047 E0-E31"},
             {"idec-fc4a",
              "I0-I307 Q0-Q307 M0-M1277 M8000-M8157 R0-R127 T0-T99 C0-C99 D0-D1299 D2000-D7999 D8000-D8199"},
             {"generic", "CO0-CO65535 DI0-DI65535 IR0-IR65535 HR0-HR65535"},
         }) {
        for (const std::string_view range : split(ranges, " ")) {
            INFO(profile);
            CHECK(to_string(whole(*devices_of(profile).parse_range(range).first.area)) == range);
        }
    }
}

TEST_CASE("octal numbers skip 8 and 9, and IDEC's do so in their last digit only") {
    const DeviceTable& wecon = devices_of("wecon-lx5v");
    CHECK(to_string(wecon.parse("X7") + 1) == "X10");
    CHECK(to_string(wecon.parse("X77") + 1) == "X100");
    CHECK(wecon.parse_range("Y0-1777").count == 1024);
    const DeviceTable& idec = devices_of("idec-fc4a");
    CHECK(to_string(idec.parse("M77") + 1) == "M80");
    CHECK(to_string(idec.parse("R7") + 1) == "R8");
    CHECK(idec.parse_range("M0-M1277").count == 1024);
    CHECK(idec.parse_range("M8000-M8157").count == 128);
}

TEST_CASE("a device has one name, however it was written") {
    const DeviceTable& fatek = devices_of("fatek-fbs");
    for (const auto& [written, name] : {std::pair{" r007 ", "R7"},
                                        {"wm8", "K4M8"},
                                        {"DWY0", "K8Y0"},
                                        {"k1x3", "K1X3"},
                                        {"D0.15", "D0.15"},
                                        {"C200.31", "C200.31"},
                                        {"v", "R4164"},
                                        {"P9", "D4089"}}) {
        CHECK(to_string(fatek.parse(written)) == name);
    }
    CHECK(fatek.parse("T5").width == 16);
    CHECK(fatek.parse("C200").width == 32);
    CHECK(to_string(fatek.parse_bit("C200")) == "CS200");
}

TEST_CASE("a wrong device name is refused with what would be right") {
    const DeviceTable& wecon = devices_of("wecon-lx5v");
    for (const auto& [text, reason] : std::initializer_list<Refusal>{
             {"X8", "X8 is not a wecon-lx5v device: X counts in octal, X0-X1777. Did you mean X10?"},
             {"D8000", "D covers D0-D7999"},
             {"D4294967296", "D covers D0-D7999"},
             {"Q0", "it has X0-X1777, Y0-Y1777"},
             {"", "is not a wecon-lx5v device"},
             {"D0.16", "the bits are 0-15"},
             {"M0.1", "is not a register"},
             {"K0M0", "K1 to K8"},
             {"K9M0", "K1 to K8"},
             {"K4D0", "is a register"},
             {"K4M7985", "run past M7999"},
             {"D5-D4", "runs backwards"},
             {"D0-R5", "not one range"},
             {"K4M0-K4M8", "whole group"},
         }) {
        CHECK_THROWS_WITH(wecon.parse_range(text), has(std::string(reason)));
    }
    CHECK_THROWS_WITH(wecon.parse_bit("D0"), has("such as D0.0"));
    CHECK_THROWS_WITH(range_from(wecon.parse("D7998"), 3), has("room for 2"));
    CHECK_THROWS_WITH(profile_named("fatek-fb"), has("Did you mean fatek-fbs?"));
}

TEST_CASE("a message shows a user's text safely") {
    CHECK(printable("a\x1B[0m\n\xFF°") == "a\\x1B[0m\\x0A\\xFF°");
    CHECK(excerpt(std::string(200, 'x')) == std::string(80, 'x') + "...");
}

TEST_CASE("memory behaves as a plain row of bits") {
    constexpr std::uint32_t bits = 3000 * 16;
    Memory memory(bits / 16);
    std::vector<bool> model(bits);
    const auto modelled = [&](BitAddress bit, unsigned width) {
        std::uint32_t value = 0;
        while (width-- > 0) value = 2 * value + (model[bit + width] ? 1 : 0);
        return value;
    };
    std::mt19937 random(84);
    const auto below = [&](std::uint32_t limit) { return static_cast<std::uint32_t>(random() % limit); };
    // Around the start, a power of two where pages meet, and the end.
    const auto somewhere = [&] { return std::array{0U, 1020U * 16, bits - 192}.at(below(3)) + below(129); };

    for (int i = 0; i < 2000; ++i) {
        const BitAddress bit = somewhere();
        const unsigned width = 1 + below(32);
        const auto value = static_cast<std::uint32_t>(random());
        memory.write(bit, width, value);
        for (unsigned j = 0; j < width; ++j) model[bit + j] = (value >> j) % 2 != 0;

        const BitAddress from = somewhere();
        REQUIRE(memory.read(from, width) == modelled(from, width));
        std::array<std::uint16_t, 4> words{};
        memory.read_words(from, words);
        REQUIRE(words[3] == modelled(from + 48, 16));
    }
}

TEST_CASE("a copy of memory goes its own way, and the fingerprint follows the contents") {
    Memory original(5000);
    original.write(16, 16, 5);
    Memory copy = original;
    copy.write(16, 16, 6);
    CHECK(original.read(16, 16) == 5);
    CHECK(copy.fingerprint() != original.fingerprint());
    copy.write(16, 16, 5);
    CHECK(copy.fingerprint() == original.fingerprint());
    copy.write(16, 32, 5U << 16U);
    CHECK(copy.fingerprint() != original.fingerprint());
}

TEST_CASE("memory skips to the next word that is not zero") {
    Memory memory(5000);
    memory.write(4000 * 16 + 3, 1, 1);
    CHECK(memory.skip_zero_words(0, 5000 * 16) == 4000 * 16);
    CHECK(memory.skip_zero_words(0, 100) == 100);
    CHECK(memory.skip_zero_words(4001 * 16, 5000 * 16) == 5000 * 16);
}

}  // namespace
}  // namespace coilsim::testing
