#include "core/signal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace coilsim {
namespace {

double counted(const Signal& signal, Time now) {
    // The small addend keeps 0.3 / 0.1 from losing its last step.
    const double positions = std::floor((signal.max - signal.min) / std::abs(signal.step) + 1e-9) + 1;
    const double position = std::fmod(static_cast<double>(now / signal.period), positions);
    return (signal.step > 0 ? signal.min : signal.max) + position * signal.step;
}

double walked(const Signal& signal, SignalState& state, Time now) {
    const double reach = (signal.max - signal.min) / 2;
    for (; state.steps < now / signal.period; ++state.steps) {
        state.drift =
            std::clamp(state.drift + (2 * state.random.fraction() - 1) * signal.step, -reach, reach);
    }
    return signal.min + reach + state.drift;
}

double replayed(const Signal& signal, Time now) {
    const std::vector<Sample>& samples = *signal.samples;
    if (signal.loop && samples.size() > 1 && samples.back().time > Time::zero()) {
        // The last value holds as long as the one before it did.
        now %= 2 * samples.back().time - samples[samples.size() - 2].time;
    }
    const auto next = std::partition_point(samples.begin(), samples.end(),
                                           [&](const Sample& sample) { return sample.time <= now; });
    return (next == samples.begin() ? next : next - 1)->value;
}

}  // namespace

double value_at(const Signal& signal, SignalState& state, Time now) {
    const double phase =
        static_cast<double>((now % signal.period).count()) / static_cast<double>(signal.period.count());
    const double span = signal.max - signal.min;
    switch (signal.kind) {
        case SignalKind::sine: return signal.min + span * (1 + std::sin(2 * std::numbers::pi * phase)) / 2;
        case SignalKind::ramp: return signal.min + span * phase;
        case SignalKind::square: return phase < signal.duty ? signal.max : signal.min;
        case SignalKind::counter: return counted(signal, now);
        case SignalKind::random_walk: return walked(signal, state, now);
        case SignalKind::replay: break;
    }
    return replayed(signal, now);
}

bool has_ended(const Signal& signal, Time now) {
    return signal.kind == SignalKind::replay && !signal.loop && now >= signal.samples->back().time;
}

}  // namespace coilsim
