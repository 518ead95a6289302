#include "core/instructions/instruction.hpp"

#include <algorithm>

#include "core/input_error.hpp"

namespace coilsim {
namespace {

/// `->BCD`, `→BCD` and `HTOB(W)` as the tables spell them.
std::string plain_mnemonic(std::string_view written) {
    std::string name = upper(written);
    constexpr std::string_view arrow = "→";
    if (const auto at = name.find(arrow); at != std::string::npos) name.replace(at, arrow.size(), "->");
    if (name.starts_with("->")) name.erase(0, 2);
    if (name.starts_with("D->")) name.erase(1, 2);
    if (name.ends_with("(W)")) name.resize(name.size() - 3);
    return name;
}

/// A register runs on into the next by itself, but a bit group must be spelled as wide as the tag is.
std::string device_text(const Tag& tag) {
    Device device = tag.devices().first;
    if (device.is_group() && tag.format().type != Type::text) device.width = tag.format().bits();
    return to_string(device);
}

/// Blank memory gives every count that a register holds its least value, so what overruns there always does.
std::optional<Failure> certain_failure(const Instruction& instruction, const Machine& machine,
                                       const Memory& blank) {
    Execution trial(instruction, machine, blank, {});
    instruction.operation->run(trial);
    for (const auto& failure : {trial.failure(), trial.overrun()}) {
        if (!failure) continue;
        const Operand& operand = instruction.operands[failure->operand];
        if (!operand.index && (!operand.device || failure->is_overrun())) return failure;
    }
    return {};
}

void refuse_certain_failure(const Profile& profile, const Instruction& instruction) {
    const auto is_indexed_constant = [](const Operand& operand) { return operand.index && !operand.device; };
    if (std::any_of(instruction.operands.begin(), instruction.operands.end(), is_indexed_constant)) return;
    Memory blank(profile.devices().words());
    Machine machine(profile);
    const std::optional<Failure> failure = certain_failure(instruction, machine, blank);
    if (!failure) return;

    // The mode flags and a scenario's first_char change which bytes are used, and so may save it.
    for (const std::uint32_t on : {0U, 1U}) {
        for (const Flag mode : {Flag::eight_bit_mode, Flag::keep_ending}) {
            if (const auto& flag = profile.flag(mode)) blank.set(*flag, on);
        }
        for (const ByteOrder order : {ByteOrder::low_first, ByteOrder::high_first}) {
            machine.first_character = order;
            if (!certain_failure(instruction, machine, blank)) return;
        }
    }
    refuse(excerpt(instruction.text), " can never run: ", explain(instruction, *failure), ".");
}

}  // namespace

Instruction parse_instruction(const Profile& profile, std::string_view text, const Tags& tags) {
    std::vector<std::string_view> words = split(text, " \t\r\n,");
    if (words.empty()) refuse("the instruction is empty. Write one such as MOV 1 D0.");
    std::string mnemonic = plain_mnemonic(words.front());
    words.erase(words.begin());
    if (mnemonic == "FUN" && !words.empty()) {
        mnemonic += upper(words.front());
        words.erase(words.begin());
    }

    const Form form = profile.form_of(mnemonic);
    const Operation& operation = form.row->operation;
    if (words.size() != operation.parameters.size()) {
        refuse(mnemonic, " takes ", operation.parameters.size(),
               operation.parameters.size() == 1 ? " operand" : " operands", ", not ", words.size(), ": ",
               mnemonic, form.row->operand_names(), ".");
    }
    Instruction instruction{mnemonic, &operation, form.wide, form.pulse, {}};
    for (std::size_t i = 0; i < words.size(); ++i) {
        const Tag* tag = tags.find_for_rung(profile.devices(), words[i]);
        const OperandRule rule{operation.parameters[i], form.wide, form.row->accepts.at(i)};
        try {
            instruction.operands.push_back(
                parse_operand(profile, tag != nullptr ? device_text(*tag) : std::string(words[i]), rule));
        } catch (const UnknownName& error) {
            tags.refuse_unknown(error, words[i]);
        } catch (const InputError& error) {
            refuse(error.what(), " (operand ", i + 1, " of ", mnemonic, form.row->operand_names(), ")");
        }
        instruction.text += " " + (tag != nullptr ? tag->name() : instruction.operands.back().text);
    }
    refuse_certain_failure(profile, instruction);
    return instruction;
}

std::optional<Failure> execute(const Instruction& instruction, const Machine& machine, Memory& memory,
                               Inputs inputs) {
    Execution execution(instruction, machine, memory, inputs);
    instruction.operation->run(execution);
    const std::optional<Failure>& failure = execution.failure();
    if (!failure) {
        execution.commit(memory);
        return {};
    }
    const Profile& profile = *machine.profile;
    if (const auto& flag = profile.flag(Flag::error)) memory.set(*flag, 1);
    if (const auto& code = profile.error_register()) memory.set(*code, profile.error_code(failure->cause));
    if (const auto& flag = profile.flag(Flag::guarded_write);
        flag && failure->cause == Cause::guarded_write) {
        memory.set(*flag, 1);
    }
    return failure;
}

std::string explain(const Instruction& instruction, const Failure& failure) {
    const Operand& operand = instruction.operands[failure.operand];
    const Parameter& parameter = instruction.operation->parameters[failure.operand];
    const std::string& name = operand.text;
    const std::string holds = concat(operand.device ? name : parameter.name, " is ", failure.value);
    const auto raw = static_cast<std::uint32_t>(failure.value);
    switch (failure.cause) {
        case Cause::value_range: return holds + ", which is out of range";
        case Cause::too_large_for_bcd:
            return concat(
                holds, failure.value < 0 ? concat(", or ", raw & low_bits(operand.width), " unsigned") : "",
                ", which does not fit in the BCD digits of the destination");
        case Cause::not_bcd:
            return concat(name, " is ", hex(raw, raw > 0xFFFF ? 8 : 4), ", which is not BCD");
        case Cause::count_range:
        case Cause::bit_count_range:
        case Cause::bit_offset_range:
            if (const auto& limits = parameter.limits; limits && (raw < limits->min || raw > limits->max)) {
                return concat(holds, ", but ", parameter.name, " runs from ", limits->min, " to ",
                              limits->max);
            }
            return holds + ", which is too many for these operands";
        case Cause::no_bit_set: return "no bit is set in " + name;
        case Cause::bad_character:
            return concat("the text in ", name, " has a character that is not a digit");
        case Cause::number_range:
            return concat("the text in ", name, " is ", failure.value, ", which is out of range");
        case Cause::text_form:
            return concat("the text in ", name, " is not a space or minus followed by a number");
        case Cause::text_length:
            return concat("the text in ", name, " has ", failure.value, " characters, too few or too many");
        case Cause::unterminated: return concat("the text in ", name, " has no 00H before its devices end");
        case Cause::too_narrow: return concat("the length and decimals in ", name, " do not suit the number");
        case Cause::not_a_number: return concat(name, " is ", hex(raw, 8), ", which is not a finite float");
        case Cause::division_by_zero: return concat("the divisor ", name, " is zero");
        case Cause::overflow: return concat("the result does not fit in ", name);
        case Cause::read_overrun: return concat("reading ", name, " runs out of its range");
        case Cause::write_overrun: return concat("writing ", name, " runs out of its range");
        case Cause::guarded_write: break;
    }
    return concat("the index of ", name, " points into protected registers");
}

}  // namespace coilsim
