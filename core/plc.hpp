#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/address_map.hpp"
#include "core/display.hpp"
#include "core/program/rung.hpp"
#include "core/signal.hpp"
#include "core/tag.hpp"

namespace coilsim {

inline constexpr Time default_scan_period = std::chrono::milliseconds(10);

/// All that is fixed about a PLC. The copies of one share it.
struct PlcDefinition {
    explicit PlcDefinition(const Profile& family)
        : machine(family), map(family.default_map()), memory(family.devices().words()) {}

    const Profile& profile() const { return *machine.profile; }
    const DeviceTable& devices() const { return profile().devices(); }
    const Display* find_display(std::string_view name) const;

    Machine machine;
    AddressMap map;
    Memory memory;  ///< As it is before the first scan.
    Tags tags;
    std::vector<Rung> program;
    std::vector<Display> displays;
    std::vector<Signal> signals;
    Time scan_period = default_scan_period;
};

/// Something in a scan that a person would want to know of.
struct ScanEvent {
    enum class Kind { started, failed };
    Kind kind;
    std::size_t rung;
};

/// What a PLC keeps over a restart.
struct Snapshot {
    Memory memory;
    std::map<std::size_t, Time> delays{};  ///< What is left of each running `after`, by rung.
};

/// A running PLC: its memory, and what its rungs and signals remember.
class Plc {
public:
    /// Nothing has run yet; the first scan is the caller's.
    explicit Plc(std::shared_ptr<const PlcDefinition> definition, std::uint64_t seed = 0);

    const PlcDefinition& definition() const { return *definition_; }
    Memory& memory() { return memory_; }
    const Memory& memory() const { return memory_; }
    const std::vector<RungState>& rungs() const { return rungs_; }

    /// Writes the signals, then runs the program once, top to bottom. The events last until the next scan.
    const std::vector<ScanEvent>& scan(Time now);

    /// When to scan again if nothing is written meanwhile; nothing if the PLC is at rest.
    std::optional<Time> next_scan() const { return next_scan_; }

    Snapshot snapshot(Time now) const;
    /// What is on in the snapshot has had its edge, so no pulse fires again, except where `clear` shows that
    /// it was not served. The next scan is the caller's.
    void restore(const Snapshot& snapshot, Time now);

    std::string text_of(const Display& display) const {
        return display.text(memory_, definition_->machine.font);
    }

private:
    bool write_signals(Time now);

    std::shared_ptr<const PlcDefinition> definition_;
    Memory memory_;
    std::vector<RungState> rungs_;
    std::vector<SignalState> signals_;
    std::vector<ScanEvent> events_;
    std::optional<Time> next_scan_;
    ScanKind scan_kind_ = ScanKind::first;
};

}  // namespace coilsim
