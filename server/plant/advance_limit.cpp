#include "server/plant/advance_limit.hpp"

namespace coilsim {
namespace {

/// A step is about what converting one character costs. Every rung is taken to run, at its longest.
constexpr double most_steps = 500e6;

double steps_of(const Instruction& instruction) {
    double steps = 4;
    for (std::size_t i = 0; i < instruction.operands.size(); ++i) {
        const Operand& operand = instruction.operands[i];
        if (const auto& count = instruction.operation->parameters[i].limits)
            steps += operand.device || operand.index ? count->max : operand.constant;
    }
    return steps;
}

double steps_per_microsecond(const PlcDefinition& definition) {
    double in_scan = 4 + 2 * static_cast<double>(definition.signals.size());
    for (const Rung& rung : definition.program) {
        for (const Instruction& instruction : rung.instructions) in_scan += steps_of(instruction);
    }
    for (const Display& display : definition.displays) in_scan += display.digits();
    double rate = in_scan / static_cast<double>(definition.scan_period.count());
    for (const Signal& signal : definition.signals) {
        if (signal.kind == SignalKind::random_walk) rate += 1 / static_cast<double>(signal.period.count());
    }
    return rate;
}

}  // namespace

void check_advance(const std::vector<Station>& stations, Time now, Time span) {
    double steps = 0;
    double rate = 0;
    Time idle = span;
    for (const Station& station : stations) {
        const std::optional<Time> due = station.plc.next_scan();
        if (!due || *due > now + span) continue;
        const double own_rate = steps_per_microsecond(station.definition());
        steps += own_rate * static_cast<double>((now + span - *due).count());
        rate += own_rate;
        idle = std::min(idle, *due - now);
    }
    if (steps <= most_steps) return;
    const double allowed = static_cast<double>(idle.count()) + most_steps / rate;
    refuse("that many scans would hold up the server. Advance by at most ",
           static_cast<std::int64_t>(allowed / 1000), " ms now, or give the scenario a longer `scan`.");
}

}  // namespace coilsim
