#pragma once

#include <memory>
#include <vector>

#include "core/random.hpp"
#include "core/tag.hpp"
#include "core/time.hpp"

namespace coilsim {

enum class SignalKind { sine, ramp, square, counter, random_walk, replay };

inline constexpr auto signal_kind_names = std::to_array<Named<SignalKind>>({
    {"sine", SignalKind::sine},
    {"ramp", SignalKind::ramp},
    {"square", SignalKind::square},
    {"counter", SignalKind::counter},
    {"random-walk", SignalKind::random_walk},
    {"replay", SignalKind::replay},
    {"random", SignalKind::random_walk},
    {"walk", SignalKind::random_walk},
    {"random_walk", SignalKind::random_walk},
});

struct Sample {
    Time time;
    double value;
};

/// A value that changes by itself, written to a tag before each scan.
struct Signal {
    Tag target;
    SignalKind kind = SignalKind::sine;
    double min = 0;
    double max = 1;
    Time period = std::chrono::seconds(1);  ///< One cycle of a wave, or one step of a counter or walk.
    double step = 1;
    double duty = 0.5;  ///< The part of its period that a square is at max.
    std::shared_ptr<const std::vector<Sample>> samples{};  ///< In time order; at least one.
    bool loop = false;
};

/// What a random walk remembers. The other kinds are functions of time alone.
struct SignalState {
    Random random;
    std::int64_t steps = 0;
    double drift = 0;  ///< From the middle of the range.
};

/// The value at `now`, which never goes back between calls.
double value_at(const Signal& signal, SignalState& state, Time now);

/// Whether the value will stay as it is from `now` on.
bool has_ended(const Signal& signal, Time now);

}  // namespace coilsim
