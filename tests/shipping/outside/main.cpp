#include <iostream>

#include "core/plc.hpp"

int main() {
    using namespace coilsim;
    const Profile& profile = profile_named("idec-fc4a");
    const DeviceTable& devices = profile.devices();

    auto definition = std::make_shared<PlcDefinition>(profile);
    definition->program.push_back(
        {.when = Condition(devices, "M0"), .instructions = {parse_instruction(profile, "HTOB D10 D20")}});

    Plc plc(definition);
    plc.memory().set(devices.parse("D10"), 1234);
    plc.memory().set(devices.parse("M0"), 1);
    plc.scan(Time{});
    std::cout << std::hex << plc.memory().get(devices.parse("D20")) << "\n";  // 1234, in BCD
}
