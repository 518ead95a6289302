#include "core/plc.hpp"

namespace coilsim {

const Display* PlcDefinition::find_display(std::string_view name) const {
    for (const Display& display : displays) {
        if (display.name() == name) return &display;
    }
    return nullptr;
}

Plc::Plc(std::shared_ptr<const PlcDefinition> definition, std::uint64_t seed)
    : definition_(std::move(definition)), memory_(definition_->memory), rungs_(definition_->program.size()) {
    for (std::size_t i = 0; i < definition_->signals.size(); ++i) signals_.push_back({Random(seed, i)});
}

/// Whether any of them will change again.
bool Plc::write_signals(Time now) {
    bool running = false;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
        const Signal& signal = definition_->signals[i];
        signal.target.write_nearest(memory_, value_at(signal, signals_[i], now));
        running = running || !has_ended(signal, now);
    }
    return running;
}

const std::vector<ScanEvent>& Plc::scan(Time now) {
    const std::vector<Rung>& program = definition_->program;
    const std::uint64_t before = memory_.fingerprint();
    bool busy = write_signals(now);
    bool cleared = false;
    events_.clear();
    next_scan_.reset();
    const auto wake_at = [&](Time time) { next_scan_ = std::min(next_scan_.value_or(time), time); };

    for (std::size_t i = 0; i < program.size(); ++i) {
        RungState& state = rungs_[i];
        const RungOutcome outcome =
            scan_rung(program[i], state, definition_->machine, memory_, now, scan_kind_);
        if (outcome.started) events_.push_back({ScanEvent::Kind::started, i});
        if (outcome.new_failure) events_.push_back({ScanEvent::Kind::failed, i});
        if (state.due) wake_at(*state.due);
        busy = busy || outcome.state_changed;
        cleared = cleared || (outcome.ran && program[i].clear);
    }
    for (std::size_t i = 0; cleared && i < program.size(); ++i) rearm(program[i], rungs_[i], memory_);

    if (busy || memory_.fingerprint() != before) wake_at(now + definition_->scan_period);
    scan_kind_ = ScanKind::ordinary;
    return events_;
}

Snapshot Plc::snapshot(Time now) const {
    Snapshot snapshot{memory_};
    for (std::size_t i = 0; i < rungs_.size(); ++i) {
        if (const auto& due = rungs_[i].due) snapshot.delays[i] = std::max(*due - now, Time::zero());
    }
    return snapshot;
}

void Plc::restore(const Snapshot& snapshot, Time now) {
    memory_ = snapshot.memory;
    rungs_.assign(rungs_.size(), {});
    for (std::size_t i = 0; i < rungs_.size(); ++i) {
        const Rung& rung = definition_->program[i];
        if (const auto delay = snapshot.delays.find(i); delay != snapshot.delays.end()) {
            rungs_[i].condition = rung.edge != Edge::falling;
            rungs_[i].due = now + std::min(delay->second, rung.after);
        } else if (!rung.clear) {  // A handshake whose trigger is still on has not been served yet.
            scan_rung(rung, rungs_[i], definition_->machine, memory_, now, ScanKind::resume);
        }
    }
    scan_kind_ = ScanKind::ordinary;
}

}  // namespace coilsim
