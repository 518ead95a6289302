#include "core/program/condition.hpp"

#include "core/constant.hpp"

namespace coilsim {
namespace {

constexpr std::string_view blanks = " \t\r\n";
constexpr std::string_view word_ends = " \t\r\n()<>=!&|";

std::string_view next_token(std::string_view text) {
    if (text.empty()) return text;
    for (const std::string_view pair : {"<=", ">=", "==", "!=", "<>", "&&", "||"}) {
        if (text.starts_with(pair)) return pair;
    }
    return text.substr(0, std::max<std::size_t>(text.find_first_of(word_ends), 1));
}

}  // namespace

class Condition::Parser {
public:
    Parser(Condition& condition, const DeviceTable& devices, const Tags& tags)
        : condition_(condition), devices_(devices), tags_(tags), rest_(condition.text_) {}

    void parse() {
        advance();
        any_of(0, false);
        if (!token_.empty()) expected("and, or, or a comparison such as >=");
    }

private:
    static constexpr auto comparisons = std::to_array<Named<Kind>>({
        {"=", Kind::equal},
        {"==", Kind::equal},
        {"!=", Kind::unequal},
        {"<>", Kind::unequal},
        {"<", Kind::less},
        {"<=", Kind::at_most},
        {">", Kind::greater},
        {">=", Kind::at_least},
    });

    std::string_view advance() {
        const std::string_view taken = token_;
        rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
        token_ = next_token(rest_);
        rest_.remove_prefix(token_.size());
        return taken;
    }

    bool accept(std::string_view word, std::string_view symbol) {
        const bool found = token_ == symbol || lower(token_) == word;
        if (found) advance();
        return found;
    }

    [[noreturn]] void expected(std::string_view what) const {
        refuse("the condition ", quote(condition_.text_), token_.empty() ? " ends" : " has " + quote(token_),
               " where it needs ", what, ".");
    }

    void any_of(std::size_t depth, bool negated) {
        all_of(depth, negated);
        while (accept("or", "||")) {
            all_of(depth, negated);
            condition_.steps_.push_back({Kind::either});
        }
    }

    void all_of(std::size_t depth, bool negated) {
        std::vector<Device>& triggers = condition_.triggers_;
        const std::size_t before = triggers.size();
        factor(depth, negated);
        while (accept("and", "&&")) {
            const std::size_t found = triggers.size();
            factor(depth, negated);
            // Bits behind a trigger only enable it.
            if (found > before) triggers.resize(found);
            condition_.steps_.push_back({Kind::both});
        }
    }

    void factor(std::size_t depth, bool negated) {
        if (depth > deepest_condition) {
            refuse("the condition nests more than ", deepest_condition,
                   " deep. Split it over several rungs.");
        }
        if (accept("not", "!")) {
            factor(depth + 1, !negated);
            condition_.steps_.push_back({Kind::negate});
        } else if (accept("(", "(")) {
            any_of(depth + 1, negated);
            if (!accept(")", ")")) expected("a closing bracket");
        } else {
            const std::string_view left = word();
            if (const auto kind = find_named(comparisons, token_)) {
                advance();
                comparison(*kind, left, word());
            } else {
                bit(left, negated);
            }
        }
    }

    std::string_view word() {
        if (token_.empty() || word_ends.find(token_[0]) != std::string_view::npos)
            expected("a device or a number");
        return advance();
    }

    const Tag* tag_named(std::string_view name) const { return tags_.find_for_rung(devices_, name); }

    void bit(std::string_view name, bool negated) {
        const Tag* tag = tag_named(name);
        const Device device = tag != nullptr ? tag->devices().first : devices_.parse(name, Want::contact);
        if (device.width != 1) {
            refuse(excerpt(name), " is not a bit. Compare it, as in ", excerpt(name), " > 0, or name a bit.");
        }
        if (!negated) condition_.triggers_.push_back(device);
        condition_.steps_.push_back({Kind::bit, condition_.terms_.size()});
        condition_.terms_.push_back({.device = device});
    }

    Term term(std::string_view text) const {
        if (const Tag* tag = tag_named(text)) {
            if (tag->format().type == Type::text)
                refuse(excerpt(text), " is a text, and only numbers compare.");
            return {.tag = *tag};
        }
        const auto number = devices_.recognises(text) ? std::nullopt : parse_number(text);
        return number ? Term{.constant = *number} : Term{.device = devices_.parse(text)};
    }

    /// Registers compare as signed, as in a PLC, unless the constant only makes sense unsigned.
    static void match_sign(Term& term, const Term& other) {
        if (!term.device || other.device || other.tag) return;
        const unsigned width = term.device->width > 16 ? 32 : 16;
        if (other.constant > low_bits(width) || other.constant < -1.0 - low_bits(width - 1)) {
            refuse(decimal(other.constant), " does not fit in ", to_string(*term.device), ", which has ",
                   term.device->width, " bits. For a wider value, declare a tag and compare that.");
        }
        term.is_signed = other.constant <= low_bits(width - 1);
    }

    void comparison(Kind kind, std::string_view left_text, std::string_view right_text) {
        Term left = term(left_text);
        Term right = term(right_text);
        match_sign(left, right);
        match_sign(right, left);
        condition_.steps_.push_back({kind, condition_.terms_.size()});
        condition_.terms_.push_back(std::move(left));
        condition_.terms_.push_back(std::move(right));
    }

    Condition& condition_;
    const DeviceTable& devices_;
    const Tags& tags_;
    std::string_view rest_;
    std::string_view token_;
};

Condition::Condition(const DeviceTable& devices, std::string_view text, const Tags& tags)
    : text_(trim(text)) {
    try {
        Parser(*this, devices, tags).parse();
    } catch (const UnknownName& error) {
        tags.refuse_unknown(error, error.name);
    }
}

double Condition::Term::value(const Memory& memory) const {
    if (tag) return tag->number(memory);
    if (!device) return constant;
    const std::uint32_t raw = memory.get(*device);
    return is_signed ? as_signed(raw, device->width) : static_cast<double>(raw);
}

bool Condition::test(const Step& step, const Memory& memory) const {
    const double left = terms_[step.term].value(memory);
    if (step.kind == Kind::bit) return left != 0;
    const double right = terms_[step.term + 1].value(memory);
    switch (step.kind) {
        case Kind::equal: return left == right;
        case Kind::unequal: return left != right;
        case Kind::less: return left < right;
        case Kind::at_most: return left <= right;
        case Kind::greater: return left > right;
        default: return left >= right;
    }
}

bool Condition::evaluate(const Memory& memory) const {
    // A stack of bits. Each level of brackets holds at most two, so the nesting limit keeps it within 64.
    std::uint64_t stack = 0;
    for (const Step& step : steps_) {
        switch (step.kind) {
            case Kind::negate: stack ^= 1U; break;
            case Kind::both: stack = (stack >> 1U) & (stack | ~std::uint64_t{1}); break;
            case Kind::either: stack = (stack >> 1U) | (stack & 1U); break;
            default: stack = stack << 1U | (test(step, memory) ? 1U : 0U);
        }
    }
    return (stack & 1U) != 0;
}

}  // namespace coilsim
