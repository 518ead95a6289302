#include "tests/core/test_plc.hpp"

#include <bit>
#include <map>

namespace coilsim::testing {
namespace {

std::uint32_t number_in(std::string_view text) {
    return static_cast<std::uint32_t>(std::stoll(std::string(text), nullptr, text.ends_with('H') ? 16 : 10));
}

Values words_of(std::string_view type, std::string_view text) {
    Values words;
    if (type == "text") {
        words.resize(text.size() / 2 + 1);
        for (std::size_t i = 0; i < text.size(); ++i) {
            words[i / 2] +=
                static_cast<unsigned char>(text[i] == '_' ? ' ' : text[i]) * (i % 2 == 0 ? 1U : 256U);
        }
        return words;
    }
    for (const std::string_view item : split(text, ",")) {
        const std::uint32_t value =
            type == "float" ? std::bit_cast<std::uint32_t>(std::stof(std::string(item))) : number_in(item);
        words.push_back(value);
        if (!type.empty()) words.push_back(value >> 16U);
    }
    return words;
}

/// Every bit on, except the special relays that instructions obey or set.
const Memory& all_ones(const Profile& profile) {
    static std::map<const Profile*, Memory> made;
    const auto [entry, is_new] = made.try_emplace(&profile, profile.devices().words());
    Memory& memory = entry->second;
    if (!is_new) return memory;
    for (BitAddress bit = 0; bit < 16 * profile.devices().words(); bit += 16) memory.write(bit, 16, 0xFFFF);
    for (std::size_t flag = 0; flag < flag_count; ++flag) {
        if (const auto& device = profile.flag(static_cast<Flag>(flag))) memory.set(*device, 0);
    }
    return memory;
}

std::string differences(const DeviceTable& devices, const Memory& actual, const Memory& expected) {
    if (actual.fingerprint() == expected.fingerprint()) return {};
    std::string text = "differs:";
    for (const Area& area : devices.areas()) {
        for (std::uint32_t i = 0; i < area.count; ++i) {
            const Device device = whole(area).first + i;
            if (actual.get(device) == expected.get(device)) continue;
            text += concat(" ", to_string(device), " is ", hex(actual.get(device)), ", not ",
                           hex(expected.get(device)), ";");
        }
    }
    return text;
}

std::string outcome_of(const Family& family, std::string_view expected) {
    if (!expected.starts_with("error")) return std::string(expected);
    if (family.error_flag.empty()) return std::string(expected.substr(5));
    return concat(family.error_flag, "=1 ", family.error_code, expected.substr(5));
}

void check_example(const Family& family, const Example& example, bool pulse, bool ones) {
    std::string instruction(example.instruction);
    if (pulse) instruction.insert(instruction.find(' '), "P");
    INFO(family.profile << ": " << instruction << " with " << example.given << (ones ? " among ones" : ""));

    PlcDefinition definition = definition_of(family.profile);
    const DeviceTable& devices = definition.devices();
    definition.program.push_back(rung_of(definition, "", instruction));
    if (ones) definition.memory = all_ones(definition.profile());
    assign(definition.memory, devices, example.given);
    Memory expected = definition.memory;
    assign(expected, devices, outcome_of(family, example.expected));

    TestPlc test(definition);
    CHECK_THAT(differences(devices, test.plc.memory(), expected), !has("differs"));
    CHECK(test.plc.rungs()[0].failing == example.expected.starts_with("error"));

    // On the next scan the plain form runs again, and the P form does not.
    test.plc.memory() = definition.memory;
    test.set("");
    CHECK_THAT(differences(devices, test.plc.memory(), pulse ? definition.memory : expected),
               !has("differs"));
}

}  // namespace

void assign(Memory& memory, const DeviceTable& devices, std::string_view assignments) {
    for (const std::string_view assignment : split(assignments, " ")) {
        const std::size_t equals = assignment.find('=');
        const auto name = split(assignment.substr(0, equals), ":");
        memory.set(Block{devices.parse(name[0]),
                         words_of(name.size() > 1 ? name[1] : "", assignment.substr(equals + 1))});
    }
}

Rung rung_of(const PlcDefinition& definition, std::string_view when, std::string_view instructions) {
    Rung rung;
    if (!when.empty()) rung.when = Condition(definition.devices(), when, definition.tags);
    for (const std::string_view text : split(instructions, ";"))
        rung.instructions.push_back(parse_instruction(definition.profile(), text, definition.tags));
    return rung;
}

TestPlc::TestPlc(const PlcDefinition& definition, std::uint64_t seed)
    : plc(std::make_shared<PlcDefinition>(definition), seed), events(plc.scan(now)) {}

void TestPlc::set(std::string_view device, std::int64_t value) {
    set(concat(device, "=", value));
}

void TestPlc::set(std::string_view assignments) {
    assign(plc.memory(), plc.definition().devices(), assignments);
    events = plc.scan(now);
}

void TestPlc::advance(Time time) {
    const Time end = now + time;
    for (auto next = plc.next_scan(); next && *next <= end; next = plc.next_scan()) events = plc.scan(*next);
    now = end;
}

std::uint32_t TestPlc::get(std::string_view device) const {
    return get(device, 1).front();
}

Values TestPlc::get(std::string_view first, std::uint32_t count) const {
    return plc.memory().get(range_from(plc.definition().devices().parse(first), count));
}

std::string TestPlc::shows(DisplayType type, std::string_view at, std::uint32_t digits) const {
    return plc.text_of(Display("display", type, plc.definition().devices().parse(at), digits));
}

PlcDefinition definition_of(std::string_view profile) {
    return PlcDefinition(profile_named(profile));
}

TestPlc plc_with(std::string_view profile, std::string_view instructions, std::string_view when) {
    PlcDefinition definition = definition_of(profile);
    definition.program.push_back(rung_of(definition, when, instructions));
    return TestPlc(definition);
}

void check_examples(const Family& family, std::initializer_list<Example> examples) {
    for (const Example& example : examples) {
        for (const bool pulse : {false, true}) {
            for (const bool ones : {false, true}) check_example(family, example, pulse, ones);
        }
    }
}

void check_refusals(std::string_view profile, std::initializer_list<Refusal> refusals) {
    for (const Refusal& refusal : refusals) {
        INFO(profile << ": " << refusal.text);
        CHECK_THROWS_WITH(parse_instruction(profile_named(profile), refusal.text),
                          has(std::string(refusal.reason)));
    }
}

}  // namespace coilsim::testing
