#include <cstdio>
#include <functional>
#include <map>
#include <random>

#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

/// A conversion of D0 into D10, and its inverse into D30.
class RoundTrip {
public:
    RoundTrip(std::string_view profile, std::string_view there, std::string_view back,
              std::string_view given = "")
        : machine_(profile_named(profile)),
          memory_(machine_.profile->devices().words()),
          there_(parse_instruction(*machine_.profile, there)),
          back_(parse_instruction(*machine_.profile, back)),
          d0_(machine_.profile->devices().parse("D0").bit) {
        assign(memory_, machine_.profile->devices(), given);
    }

    bool converts(std::uint32_t value) {
        memory_.write(d0_, 32, value);
        return !execute(there_, machine_, memory_, {});
    }
    bool returns(std::uint32_t value) {
        memory_.write(d0_ + 30 * 16, 32, ~value);
        return converts(value) && !execute(back_, machine_, memory_, {}) &&
               memory_.read(d0_ + 30 * 16, there_.wide ? 32 : 16) == value;
    }
    std::uint32_t middle(unsigned width) const { return memory_.read(d0_ + 10 * 16, width); }
    std::string text(std::uint32_t length, std::uint32_t stride = 8) const {
        std::string text;
        for (std::uint32_t i = 0; i < length; ++i)
            text += static_cast<char>(memory_.read(d0_ + 10 * 16 + stride * i, 8));
        return text;
    }

private:
    Machine machine_;
    Memory memory_;
    Instruction there_;
    Instruction back_;
    BitAddress d0_;
};

using Property = std::function<bool(std::uint32_t)>;

/// The first 16-bit value for which the property does not hold, or -1.
std::int64_t first_exception(const Property& holds) {
    for (std::uint32_t value = 0; value <= 0xFFFF; ++value) {
        if (!holds(value)) return value;
    }
    return -1;
}

/// The same among the ends of the 32-bit range and random values of every size.
std::int64_t first_wide_exception(const Property& holds) {
    std::mt19937 random(84);
    Values values{0, 99'999'999, 100'000'000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
    for (unsigned i = 0; i < 2000; ++i)
        values.push_back(static_cast<std::uint32_t>(random()) >> (i % 2 == 0 ? 0 : i % 31));
    for (const std::uint32_t value : values) {
        if (!holds(value)) return value;
    }
    return -1;
}

template <typename... Arguments>
std::string printed(const char* format, Arguments... arguments) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), format, arguments...);
    return text.data();
}

std::string signed_text(std::int64_t value, int places) {
    return printed("%c%*lld", value < 0 ? '-' : ' ', places, std::llabs(value));
}

TEST_CASE("BCD is the decimal text read as hexadecimal, and BIN undoes it") {
    const auto property = [](RoundTrip& trip, std::uint32_t most, unsigned width) {
        return [&trip, most, width](std::uint32_t value) {
            if (value > most) return !trip.converts(value);
            return trip.returns(value) &&
                   trip.middle(width) == std::stoul(std::to_string(value), nullptr, 16);
        };
    };
    RoundTrip word("idec-fc4a", "HTOB D0 D10", "BTOH D10 D30");
    RoundTrip pair("wecon-lx5v", "DBCD D0 D10", "DBIN D10 D30");
    CHECK(first_exception(property(word, 9999, 16)) == -1);
    CHECK(first_wide_exception(property(pair, 99'999'999, 32)) == -1);
}

TEST_CASE("BIN takes exactly the patterns that have no letter") {
    RoundTrip trip("wecon-lx5v", "BIN D0 D10", "BCD D10 D30");
    CHECK(first_exception([&](std::uint32_t value) {
              return trip.returns(value) ==
                     (printed("%X", value).find_first_of("ABCDEF") == std::string::npos);
          }) == -1);
}

TEST_CASE("Gray code is the reflected binary code, and GBIN undoes it") {
    Values reflected{0};
    for (std::uint32_t bit = 1; bit <= 0x8000; bit *= 2) {
        for (std::uint32_t i = bit; i-- > 0;) reflected.push_back(reflected[i] + bit);
    }
    RoundTrip word("fatek-fbs", "B->G D0 D10", "G->B D10 D30");
    RoundTrip pair("wecon-lx5v", "DGRY D0 D10", "DGBIN D10 D30");
    CHECK(first_exception(
              [&](std::uint32_t v) { return word.returns(v) && word.middle(16) == reflected[v]; }) == -1);
    CHECK(first_wide_exception([&](std::uint32_t v) { return pair.returns(v) == (v <= 0x7FFFFFFF); }) == -1);
}

TEST_CASE("INT undoes FLT") {
    RoundTrip trip("mitsubishi-fx3u", "FLT D0 D10", "INT D10 D30");
    CHECK(first_exception([&](std::uint32_t v) { return trip.returns(v); }) == -1);
}

TEST_CASE("hexadecimal texts are what printf gives, and read back") {
    RoundTrip counted("wecon-lx5v", "ASCI D0 D10 K4", "HEX D10 D30 K4");
    RoundTrip word("delta-ah500", "BINHA D0 D10", "HABIN D10 D30");
    RoundTrip pair("delta-ah500", "DBINHA D0 D10", "DHABIN D10 D30");
    CHECK(first_exception([&](std::uint32_t v) {
              const std::string text = printed("%04X", v);
              return counted.returns(v) && counted.text(4) == text && word.returns(v) && word.text(4) == text;
          }) == -1);
    CHECK(first_wide_exception(
              [&](std::uint32_t v) { return pair.returns(v) && pair.text(8) == printed("%08X", v); }) == -1);
}

TEST_CASE("decimal texts are what printf gives, and read back") {
    RoundTrip digits("idec-fc4a", "BTOA D0 5 D10", "ATOB D10 5 D30");
    RoundTrip word("delta-ah500", "BINDA D0 D10", "DABIN D10 D30");
    RoundTrip pair("delta-ah500", "DBINDA D0 D10", "DDABIN D10 D30");
    CHECK(first_exception([&](std::uint32_t v) {
              return digits.returns(v) && digits.text(5, 16) == printed("%05u", v) && word.returns(v) &&
                     word.text(6) == signed_text(static_cast<std::int16_t>(v), 5);
          }) == -1);
    CHECK(first_wide_exception([&](std::uint32_t v) {
              return pair.returns(v) && pair.text(11) == signed_text(static_cast<std::int32_t>(v), 10);
          }) == -1);
}

TEST_CASE("DABCD undoes BCDDA") {
    RoundTrip trip("delta-ah500", "BCDDA D0 D10", "DABCD D10 D30");
    CHECK(first_exception([&](std::uint32_t v) {
              const std::string text = printed("%4X", v);
              if (text.find_first_of("ABCDEF") != std::string::npos) return !trip.converts(v);
              return trip.returns(v) && trip.text(4) == text;
          }) == -1);
}

TEST_CASE("STR places the point as printf does, and VAL undoes it") {
    RoundTrip word("mitsubishi-fx3u", "STR D40 D0 D10", "VAL D10 D50 D30", "D40=8,2");
    RoundTrip pair("delta-ah500", "D$STR D40 D0 D10", "D$VAL D10 D50 D30", "D40:32=13,7");
    CHECK(first_exception([&](std::uint32_t v) {
              const double number = static_cast<std::int16_t>(v) / 100.0;
              return word.returns(v) &&
                     word.text(8) == printed("%c%7.2f", number < 0 ? '-' : ' ', std::abs(number));
          }) == -1);
    CHECK(first_wide_exception([&](std::uint32_t v) { return pair.returns(v); }) == -1);
}

/// Random instructions whose operands lie at the ends of their devices' ranges.
class EdgeCases {
public:
    explicit EdgeCases(const Profile& profile)
        : profile_(profile), devices_(profile.devices()), machine_(profile) {
        std::vector<std::string> plain{"0", "1", "2", "3", "4", "8", "63", "256", "-1", "H3131"};
        for (const Area& area : devices_.areas()) {
            const DeviceRange all = whole(area);
            for (const std::uint32_t offset : {0U, all.count - std::min(all.count, 6U), all.count - 1})
                plain.push_back(to_string(all.first + offset));
            for (const unsigned width : {4U, 16U, 32U}) {
                if (!area.holds_bits() || area.count < width) continue;
                plain.push_back(to_string(Device{&area, area.begin, width}));
                plain.push_back(to_string(Device{&area, area.end() - width, width}));
            }
        }
        spellings_ = plain;
        for (const IndexRule& rule : profile.table().indexes) {
            const std::string_view index = rule.example.substr(rule.example.find('0') + 1);
            for (const std::string& text : plain) spellings_.push_back(concat(text, index));
        }
    }

    /// Whether the instruction succeeded; nothing if it was refused.
    std::optional<bool> try_one(const InstructionRow& row, bool wide) {
        std::string text = concat(wide ? "D" : "", row.name());
        for (std::size_t i = 0; i < row.accepts.size(); ++i)
            text += " " + pick(allowed({row.operation.parameters[i], wide, row.accepts[i]}));
        try {
            return run(parse_instruction(profile_, text));
        } catch (const InputError&) {
            return {};
        }
    }

private:
    template <typename List>
    typename List::value_type pick(const List& list) {
        return list.at(random_() % list.size());
    }

    const std::vector<std::string>& allowed(const OperandRule& rule) {
        const Parameter& parameter = rule.parameter;
        const auto [entry, is_new] =
            allowed_.try_emplace(concat(rule.accepts, static_cast<int>(parameter.shape), int{rule.wide}, "/",
                                        parameter.limits ? parameter.limits->max : 0));
        for (std::size_t i = 0; is_new && i < spellings_.size(); ++i) {
            try {
                entry->second.push_back(parse_operand(profile_, spellings_[i], rule).text);
            } catch (const InputError&) {
                continue;
            }
        }
        return entry->second;
    }

    /// Where the operand leads, worked out from device numbers.
    std::optional<Device> first_device(const Operand& operand, const Memory& memory) const {
        if (!operand.device || !operand.index) return operand.device;
        const std::int64_t index = as_signed(memory.get(*operand.index), operand.index->width);
        return devices_.find(operand.device->area->spec.letters, operand.device->ordinal() + index);
    }

    /// Counts, numbers and texts that some instruction takes, and noise.
    void fill(Memory& memory, const Device& first) {
        const auto noise = static_cast<std::uint32_t>(random_());
        const auto [head, rest] =
            pick(std::array<std::pair<std::uint32_t, std::uint32_t>, 8>{{{0, 0},
                                                                         {1, 0},
                                                                         {4, 0},
                                                                         {256, 0},
                                                                         {0x3120, 0},
                                                                         {0x3131, 0x3131},
                                                                         {0x31, 0x31},
                                                                         {noise, noise >> 16U}}});
        const BitAddress end = std::min(first.area->end(), first.bit + 8 * 16);
        for (BitAddress bit = first.bit; bit < end; bit += 16)
            memory.write(bit, std::min(16U, end - bit), bit == first.bit ? head : rest);
    }

    void undo_targets(const Instruction& instruction, const Memory& before, Memory& after) const {
        for (std::size_t i = 0; i < instruction.operands.size(); ++i) {
            const Parameter& parameter = instruction.operation->parameters[i];
            const auto first = first_device(instruction.operands[i], before);
            if (parameter.role != Role::target || !first) continue;
            // The longest run is 511 registers, and PRUN spreads 32 bits over 40.
            const bool is_run = parameter.shape == Shape::words || parameter.shape == Shape::bits;
            const unsigned reach =
                instruction.operands[i].device->is_group() ? 40 : instruction.operands[i].width;
            const BitAddress end = std::min(first->area->end(), first->bit + (is_run ? 511 * 16 : reach));
            for (BitAddress bit = first->bit; bit < end; bit += 32)
                after.write(bit, std::min(32U, end - bit), before.read(bit, std::min(32U, end - bit)));
            if (const auto high = devices_.find(first->area->spec.high_words, first->ordinal()))
                after.set(*high, before.get(*high));
        }
    }

    bool run(const Instruction& instruction) {
        Memory before(devices_.words());
        for (const Operand& operand : instruction.operands) {
            if (!operand.index) continue;
            const std::uint32_t count = operand.device ? operand.device->area->count : 1;
            before.set(*operand.index, pick(std::array{0U, 0U, 0U, 1U, ~0U, 5U, count - 1, count, 1 - count,
                                                       0x7FFFU, 0x8000U, 0x80000000U}));
        }
        for (const Operand& operand : instruction.operands) {
            if (const auto first = first_device(operand, before)) fill(before, *first);
        }
        for (const Flag mode : {Flag::eight_bit_mode, Flag::keep_ending, Flag::left_to_right}) {
            if (const auto& flag = profile_.flag(mode)) before.set(*flag, pick(std::array{0U, 1U}));
        }

        Memory after = before;
        const auto failure = execute(instruction, machine_, after, {});
        const auto undo = [&](const std::optional<Device>& device) {
            if (device) after.set(*device, before.get(*device));
        };
        if (failure) {
            if (explain(instruction, *failure).empty()) FAIL(instruction.text << " fails without a reason");
            for (const Flag flag : {Flag::error, Flag::guarded_write}) undo(profile_.flag(flag));
            undo(profile_.error_register());
        } else {
            for (const Flag flag : {Flag::zero, Flag::borrow, Flag::carry}) undo(profile_.flag(flag));
            undo_targets(instruction, before, after);
        }
        if (after.fingerprint() != before.fingerprint()) FAIL(instruction.text << " wrote where it may not");
        return !failure;
    }

    const Profile& profile_;
    const DeviceTable& devices_;
    Machine machine_;
    std::mt19937 random_{84};
    std::vector<std::string> spellings_;
    std::map<std::string, std::vector<std::string>> allowed_;
};

TEST_CASE("at the ends of every range an instruction writes only its destination, or only its error") {
    for (const std::string& name : profile_names()) {
        const Profile& profile = profile_named(name);
        EdgeCases cases(profile);
        for (const InstructionRow& row : profile.table().instructions) {
            for (const bool wide : {false, true}) {
                if (wide && row.forms == Forms::single) continue;
                INFO(name << " " << (wide ? "D" : "") << row.name());
                // Some instructions need several operands to suit each other, which takes more tries.
                int successes = 0;
                for (int tries = 0; tries < 150 || (successes < 3 && tries < 5000); ++tries)
                    successes += cases.try_one(row, wide).value_or(false) ? 1 : 0;
                CHECK(successes >= 3);
            }
        }
    }
}

}  // namespace
}  // namespace coilsim::testing
