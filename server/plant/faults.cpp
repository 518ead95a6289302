#include "server/plant/faults.hpp"

#include <algorithm>
#include <cmath>

namespace coilsim {
namespace {

bool matches(const Fault& fault, const Station& station, const Request& request) {
    if (!fault.applies_to(*station.spec) || (fault.kind == FaultKind::freeze && request.read.count == 0))
        return false;
    if (!fault.functions.empty() &&
        std::count(fault.functions.begin(), fault.functions.end(), request.function) == 0)
        return false;
    if (fault.device.empty()) return true;
    const AddressMap& map = station.definition().map;
    const DeviceRange& devices = fault.devices.at(&station.definition());
    return map.touches(request.read, devices) || map.touches(request.write, devices);
}

Time jittered(ActiveFault& active) {
    const double spread =
        static_cast<double>(active.fault.jitter.count()) * (2 * active.random.fraction() - 1);
    return std::max(active.fault.time + Time(std::llround(spread)), Time::zero());
}

}  // namespace

std::optional<FaultKind> Verdict::kind() const {
    if (other != nullptr) return other->kind;
    if (!freezes.empty()) return FaultKind::freeze;
    return delay > Time::zero() ? std::optional(FaultKind::delay) : std::nullopt;
}

void Faults::restart(std::uint64_t seed) {
    active_.clear();
    seed_ = seed;
    last_id_ = 0;
}

const ActiveFault& Faults::add(Fault fault, std::span<const Station> stations) {
    sweep();
    if (active_.size() >= most_faults)
        refuse("there are ", most_faults, " faults already, which is the limit. Lift some.");
    ++last_id_;
    ActiveFault& active =
        active_.emplace_back(ActiveFault{last_id_, std::move(fault), Random(~seed_, last_id_)});
    for (const Station& station : stations) {
        if (active.fault.kind == FaultKind::freeze && active.fault.applies_to(*station.spec)) {
            active.frozen.emplace(station.index, station.plc.memory());
        }
    }
    if (active.fault.kind == FaultKind::offline) {
        active.fired = 1;
        count_fired(FaultKind::offline);
    }
    return active;
}

bool Faults::remove(std::uint64_t id) {
    return std::erase_if(active_, [&](const ActiveFault& active) { return active.id == id; }) > 0;
}

void Faults::sweep() {
    std::erase_if(active_, [](const ActiveFault& active) { return active.is_spent(); });
}

bool Faults::is_offline(const Station& station) const {
    return std::any_of(active_.begin(), active_.end(), [&](const ActiveFault& active) {
        return active.fault.kind == FaultKind::offline && active.fault.applies_to(*station.spec);
    });
}

void Faults::judge(const Station& station, const Request& request, Verdict& verdict) {
    sweep();
    for (ActiveFault& active : active_) {
        const Fault& fault = active.fault;
        const bool adds_up = fault.kind == FaultKind::delay || fault.kind == FaultKind::freeze;
        if ((!adds_up && verdict.other != nullptr) || !matches(fault, station, request)) continue;
        if (fault.kind == FaultKind::offline || active.random.fraction() >= fault.probability) continue;
        ++active.fired;
        count_fired(fault.kind);
        if (fault.kind == FaultKind::delay) verdict.delay += jittered(active);
        if (fault.kind == FaultKind::freeze) verdict.freezes.push_back(&active);
        if (!adds_up) verdict.other = &fault;
    }
}

Memory stale_view(const Station& station, const Verdict& verdict) {
    Memory view = station.plc.memory();
    // Newest first, so that where two overlap the older values show.
    for (auto next = verdict.freezes.rbegin(); next != verdict.freezes.rend(); ++next) {
        const ActiveFault& freeze = **next;
        const Memory& old = freeze.frozen.at(station.index);
        if (freeze.fault.device.empty()) {
            view = old;
        } else {
            const DeviceRange& devices = freeze.fault.devices.at(&station.definition());
            view.set(Block{devices.first, old.get(devices)});
        }
    }
    return view;
}

}  // namespace coilsim
