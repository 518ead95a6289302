#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/devices/device_table.hpp"
#include "core/tag.hpp"

namespace coilsim {

inline constexpr std::size_t deepest_condition = 24;

/// A rung's `when`: bits and comparisons, joined by `not`, `and`, `or` and brackets. The empty one always
/// holds.
class Condition {
public:
    Condition() = default;
    /// Throws InputError.
    Condition(const DeviceTable& devices, std::string_view text, const Tags& tags = {});

    bool holds(const Memory& memory) const {
        if (steps_.size() == 1 && !triggers_.empty()) return memory.get(triggers_.front()) != 0;
        return steps_.empty() || evaluate(memory);
    }

    const std::string& text() const { return text_; }
    /// The first bit that is not negated; with `or`, that of each alternative.
    const std::vector<Device>& triggers() const { return triggers_; }

private:
    class Parser;

    enum class Kind { bit, negate, both, either, equal, unequal, less, at_most, greater, at_least };

    /// One side of a comparison: a tag, a device or a constant.
    struct Term {
        std::optional<Tag> tag{};
        std::optional<Device> device{};
        bool is_signed = true;
        double constant = 0;

        double value(const Memory& memory) const;
    };

    /// In postfix order. A bit is `terms_[term]`; a comparison is that and the next.
    struct Step {
        Kind kind;
        std::size_t term = 0;
    };

    bool evaluate(const Memory& memory) const;
    bool test(const Step& step, const Memory& memory) const;

    std::string text_;
    std::vector<Step> steps_;
    std::vector<Term> terms_;
    std::vector<Device> triggers_;
};

}  // namespace coilsim
