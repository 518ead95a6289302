// A byte that picks the profile, a line with an instruction, a line with its condition, then values for its
// operands.
#include "core/plc.hpp"
#include "tests/fuzz/fuzzer.hpp"

using namespace coilsim;

namespace {

std::string_view take_line(std::string_view& input) {
    const std::string_view line = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(line.size() + 1, input.size()));
    return line;
}

/// The first devices of each operand, and its index.
void fill(PlcDefinition& definition, std::string_view bytes) {
    const auto put = [&](const DeviceRange& range) {
        for (BitAddress bit = range.begin(); bit + 8 <= range.end() && !bytes.empty(); bit += 8) {
            definition.memory.write(bit, 8, static_cast<unsigned char>(bytes.front()));
            bytes.remove_prefix(1);
        }
    };
    for (const Operand& operand : definition.program[0].instructions[0].operands) {
        if (operand.device) put({*operand.device, std::min(operand.device->room(), 8U)});
        if (operand.index) put({*operand.index, 1});
    }
}

void try_in(const Profile& profile, std::string_view input) {
    auto definition = std::make_shared<PlcDefinition>(profile);
    Rung& rung = definition->program.emplace_back();
    rung.instructions.push_back(parse_instruction(profile, take_line(input), definition->tags));
    if (const std::string_view when = take_line(input); !when.empty())
        rung.when = Condition(profile.devices(), when, definition->tags);
    fill(*definition, input);
    Plc plc(definition);
    for (int scan = 0; scan < 2; ++scan) plc.scan(Time(scan));
    if (const auto& failed = plc.rungs()[0].last_failure)
        require(!explain(rung.instructions[0], failed->failure).empty());
}

}  // namespace

void try_input(std::string_view input) {
    static const std::vector<std::string> names = profile_names();
    if (!input.empty())
        try_in(profile_named(names[static_cast<unsigned char>(input[0]) % names.size()]), input.substr(1));
}
