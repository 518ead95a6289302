#include "core/program/rung.hpp"

#include <algorithm>

namespace coilsim {
namespace {

/// Follows the condition through the rung's delay and edge.
bool advance_power(const Rung& rung, RungState& state, bool condition, Time now) {
    if (condition != state.condition) {
        state.condition = condition;
        state.powered = false;
        state.due.reset();
        if (condition != (rung.edge == Edge::falling)) state.due = now + rung.after;
    }
    if (!state.due || now < *state.due) return state.powered && rung.edge == Edge::none;
    state.due.reset();
    return true;
}

Fill fill_of(const Rung& rung, const Memory& memory) {
    if (rung.all_on && rung.all_on->holds(memory)) return Fill::all_on;
    return rung.all_off && rung.all_off->holds(memory) ? Fill::all_off : Fill::none;
}

bool is_same(const std::optional<InstructionFailure>& a, const InstructionFailure& b) {
    return a && a->instruction == b.instruction && a->failure.cause == b.failure.cause;
}

struct Pass {
    std::uint64_t passed = 0;
    bool ran = false;
    bool pulsed = false;
    std::optional<InstructionFailure> failure;
};

Pass run_instructions(const Rung& rung, const RungState& before, Inputs inputs, const Machine& machine,
                      Memory& memory, ScanKind kind) {
    Pass pass;
    for (std::size_t i = 0; i < rung.instructions.size(); ++i) {
        const Instruction& instruction = rung.instructions[i];
        const Drive drive = instruction.operation->drive;
        const bool was_powered = (before.passed >> i & 1U) != 0;
        if (inputs.powered) pass.passed |= std::uint64_t{1} << i;

        if (drive == Drive::rising_gate || drive == Drive::falling_gate) {
            // An input that is already on at start-up gives SOTU no pulse.
            inputs.powered = kind == ScanKind::ordinary && inputs.powered != was_powered &&
                             inputs.powered == (drive == Drive::rising_gate);
            pass.pulsed = pass.pulsed || inputs.powered;
            continue;
        }
        const Inputs own{inputs.powered && !(instruction.pulse && was_powered), inputs.fill};
        const bool runs = own.powered || (drive == Drive::fills && own.fill != Fill::none);
        if (kind == ScanKind::resume || !(runs || drive == Drive::always)) continue;
        pass.ran = pass.ran || runs;
        const auto failure = execute(instruction, machine, memory, own);
        if (failure && !pass.failure) pass.failure = {i, *failure};
    }
    return pass;
}

}  // namespace

RungOutcome scan_rung(const Rung& rung, RungState& state, const Machine& machine, Memory& memory, Time now,
                      ScanKind kind) {
    const bool condition = rung.when.holds(memory);
    const bool was_powered = state.powered;
    const bool condition_changed = condition != state.condition;
    state.powered = advance_power(rung, state, condition, now);
    if (kind == ScanKind::resume && state.due) {
        // Whatever the delay led to is in the restored memory already.
        state.due.reset();
        state.powered = true;
    }
    const Fill fill = fill_of(rung, memory);
    const Pass pass = run_instructions(rung, state, {state.powered, fill}, machine, memory, kind);

    RungOutcome outcome;
    outcome.ran = pass.ran;
    outcome.started = pass.ran && (pass.pulsed || (state.powered && !was_powered) || fill != state.fill);
    outcome.state_changed = condition_changed || state.powered != was_powered || pass.passed != state.passed;
    state.passed = pass.passed;
    state.fill = fill;
    if (!pass.ran && !pass.failure) return outcome;

    if (outcome.started) ++state.runs;
    if (pass.failure) {
        outcome.new_failure =
            outcome.started || !state.failing || !is_same(state.last_failure, *pass.failure);
        state.last_failure = pass.failure;
    }
    state.failing = pass.failure.has_value();
    if (rung.error) memory.set(*rung.error, state.failing ? 1 : 0);
    if (rung.clear && state.powered) {
        for (const Device& trigger : rung.when.triggers()) memory.set(trigger, 0);
    }
    return outcome;
}

void rearm(const Rung& rung, RungState& state, const Memory& memory) {
    const auto waits_for_fall = [](const Instruction& instruction) {
        return instruction.operation->drive == Drive::falling_gate;
    };
    if (!state.condition || rung.edge == Edge::falling || rung.when.holds(memory) ||
        std::any_of(rung.instructions.begin(), rung.instructions.end(), waits_for_fall)) {
        return;
    }
    state.condition = false;
    state.powered = false;
    state.due.reset();
    state.passed = 0;
}

}  // namespace coilsim
