#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "core/plc.hpp"
#include "tests/support/catch.hpp"

namespace coilsim::testing {

using namespace std::chrono_literals;
using Values = std::vector<std::uint32_t>;

/// Stores space-separated assignments, with `_` for a space:
///
///     D0=1,-2,1FH     consecutive devices           D0:32=100000    a pair, low word first
///     D0:float=3.5    a pair                        D0:text=_12     low byte first, then 00H to a whole word
void assign(Memory& memory, const DeviceTable& devices, std::string_view assignments);

/// A rung from its condition, which may be empty, and its instructions, split by `;`.
Rung rung_of(const PlcDefinition& definition, std::string_view when, std::string_view instructions);

/// A PLC with a clock of its own, driven as a Modbus client would drive it.
class TestPlc {
public:
    /// Runs the first scan.
    explicit TestPlc(const PlcDefinition& definition, std::uint64_t seed = 0);

    /// Each writes, then scans once.
    void set(std::string_view device, std::int64_t value);
    void set(std::string_view assignments);
    /// Runs every scan that the PLC asks for on the way.
    void advance(Time time);

    std::uint32_t get(std::string_view device) const;
    Values get(std::string_view first, std::uint32_t count) const;
    std::string shows(DisplayType type, std::string_view at, std::uint32_t digits) const;

    Plc plc;
    Time now{};
    std::vector<ScanEvent> events;  ///< Of the last scan.
};

PlcDefinition definition_of(std::string_view profile);
TestPlc plc_with(std::string_view profile, std::string_view instructions, std::string_view when = "");

/// A profile, and where its manual says that errors are reported.
struct Family {
    std::string_view profile;
    std::string_view error_flag{};
    std::string_view error_code{};
};

struct Example {
    std::string_view instruction;
    std::string_view given;
    /// Every device that the instruction writes. A failure starts with `error`, or `error=CODE`.
    std::string_view expected;
};

/// Runs each example in its plain and its P form, once with all other devices 0 and once with all their bits
/// on, and compares the whole memory. So a stray write shows, wherever it lands.
void check_examples(const Family& family, std::initializer_list<Example> examples);

struct Refusal {
    std::string_view text;
    std::string_view reason;  ///< Part of the message.
};

void check_refusals(std::string_view profile, std::initializer_list<Refusal> refusals);

}  // namespace coilsim::testing
