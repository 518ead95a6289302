#include <cmath>

#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

Tag tag_at(std::string_view device, const Format& format, std::string_view profile = "fatek-fbs") {
    return {"value", profile_named(profile).devices().parse(device), format};
}

Memory blank() {
    return definition_of("fatek-fbs").memory;
}

void check_layout(const Format& format, const Value& value, const Values& registers,
                  std::string_view at = "D0") {
    const Tag tag = tag_at(at, format);
    CHECK(tag.encode(value).values == registers);
    Memory memory = blank();
    memory.set(Block{tag.devices().first, registers});
    CHECK((tag.read(memory) == value));
}

TEST_CASE("each type holds both ends of its range, and nothing beyond") {
    struct Range {
        Type type;
        double least, most;
        Values lowest, highest;
    };
    for (const auto& [type, least, most, lowest, highest] : std::initializer_list<Range>{
             {Type::int16, -32768, 32767, {0x8000}, {0x7FFF}},
             {Type::uint16, 0, 65535, {0}, {0xFFFF}},
             {Type::int32, -2147483648.0, 2147483647, {0, 0x8000}, {0xFFFF, 0x7FFF}},
             {Type::uint32, 0, 4294967295.0, {0, 0}, {0xFFFF, 0xFFFF}},
             {Type::bcd16, 0, 9999, {0}, {0x9999}},
             {Type::bcd32, 0, 99999999, {0, 0}, {0x9999, 0x9999}},
         }) {
        INFO(name_of(type_names, type));
        check_layout({type}, least, lowest);
        check_layout({type}, most, highest);
        CHECK_THROWS_WITH(tag_at("D0", {type}).encode(least - 1), has("does not fit"));
        CHECK_THROWS_WITH(tag_at("D0", {type}).encode(most + 1), has("does not fit"));
    }
    check_layout({Type::boolean}, 1.0, {1}, "D0.5");
    check_layout({Type::int32}, -2.0, {0xFFFFFFFE}, "C200");
    check_layout({Type::int32}, 65538.0, {2, 1}, "WM8");
}

TEST_CASE("a float reads as it was written") {
    check_layout({Type::float32}, 3.14, {0xF5C3, 0x4048});
    check_layout({Type::float32}, 3.4028235e38, {0xFFFF, 0x7F7F});
    CHECK_THROWS_WITH(tag_at("D0", {Type::float32}).encode(3.5e38), has("does not fit"));
}

TEST_CASE("word orders are named by where the bytes of AABBCCDDH go") {
    for (const auto& [name, registers] : {std::pair{"abcd", Values{0xAABB, 0xCCDD}},
                                          {"cdab", Values{0xCCDD, 0xAABB}},
                                          {"badc", Values{0xBBAA, 0xDDCC}},
                                          {"dcba", Values{0xDDCC, 0xBBAA}}}) {
        check_layout({Type::uint32, parse_named(word_order_names, name, "an order")}, double{0xAABBCCDD},
                     registers);
    }
    check_layout({Type::uint16, WordOrder::high_first}, double{0x1234}, {0x1234});
    check_layout({Type::uint16, WordOrder::low_first_swapped}, double{0x1234}, {0x3412});
}

TEST_CASE("a scaled tag rounds to the nearest step") {
    check_layout({.type = Type::int16, .scale = 0.1}, 0.3, {3});
    check_layout({.type = Type::uint16, .scale = 0.5, .offset = -40}, 21.5, {123});
    const Tag tenths = tag_at("D0", {.type = Type::int16, .scale = 0.1});
    CHECK(tenths.encode(0.26).values == Values{3});
    CHECK_THROWS_WITH(tenths.encode(4000.0), has("-3276.8 to 3276.7"));
    CHECK_THROWS_WITH(tag_at("D0", {Type::int16}).encode(0.5), has("not a whole number"));
}

TEST_CASE("a text tag holds Latin-1, padded with 00H") {
    check_layout({.type = Type::text, .length = 5}, "21°", {0x3132, 0x00B0, 0});
    check_layout({.type = Type::text, .order = WordOrder::low_first_swapped, .length = 3}, "ABC",
                 {0x4142, 0x4300});
    const Tag tag = tag_at("D0", {.type = Type::text, .length = 3});
    CHECK_THROWS_WITH(tag.encode("ABCD"), has("holds 3"));
    CHECK_THROWS_WITH(tag.encode("€"), has("Latin-1"));
    CHECK_THROWS_WITH(tag.encode(1.0), has("needs a text"));
    CHECK_THROWS_WITH(tag_at("D0", {Type::int16}).encode("1"), has("not a number"));
}

TEST_CASE("bad BCD reads as no number, and the nearest value saturates") {
    Memory memory = blank();
    const Tag tag = tag_at("D0", {Type::bcd16});
    memory.set(tag.devices().first, 0xA);
    CHECK(std::isnan(tag.number(memory)));
    tag.write_nearest(memory, 1e9);
    CHECK(memory.get(tag.devices().first) == 0x9999);
}

TEST_CASE("a tag must suit its device and have a name of its own") {
    CHECK_THROWS_WITH(tag_at("D0", {Type::boolean}), has("such as D0.0"));
    CHECK_THROWS_WITH(tag_at("M0", {Type::int16}), has("Use type bool"));
    CHECK_THROWS_WITH(tag_at("C200", {Type::int16}), has("32 bits"));
    CHECK_THROWS_WITH(tag_at("D4095", {Type::float32}), has("run past D4095"));
    CHECK_THROWS_WITH(tag_at("D0", {.scale = 0}), has("scale of 0"));
    CHECK_THROWS_WITH(tag_at("D0", {.type = Type::text, .scale = 2}), has("takes no scale"));
    Tags tags;
    tags.add(tag_at("D0", {}));
    CHECK_THROWS_WITH(tags.add(tag_at("D1", {})), has("already a tag"));
}

TEST_CASE("a tag stands for its device in an instruction, even if that is a word of bits") {
    struct Use {
        std::string_view profile, at, instruction;
    };
    for (const auto& [profile, at, instruction] :
         {Use{"fatek-fbs", "R5", "BCD 12 value"}, Use{"fatek-fbs", "WY8", "BCD 12 value"},
          Use{"idec-fc4a", "K4Q4", "HTOB 12 value"}}) {
        PlcDefinition definition = definition_of(profile);
        definition.tags.add(tag_at(at, {Type::bcd16}, profile));
        definition.program.push_back(rung_of(definition, "", instruction));
        CHECK(TestPlc(definition).get(at) == 0x12);
    }
}

}  // namespace
}  // namespace coilsim::testing
