#include "server/cli/greeting.hpp"

#include "server/cli/columns.hpp"
#include "server/cli/commands.hpp"
#include "server/client/link.hpp"

namespace coilsim {
namespace {

constexpr std::size_t most_plcs_listed = 12;

/// Sets the first trigger that is a coil or, failing that, reads the first holding register.
std::string command_to_try(Plant& plant, const std::string& host) {
    const Station& station = plant.stations().front();
    const AddressMap& map = station.definition().map;
    const std::string mbpoll = concat("mbpoll -1 -0 -p ", plant.ports()[station.port].number,
                                      station.unit == 1 ? "" : concat(" -a ", station.unit));
    for (const Rung& rung : station.definition().program) {
        if (rung.when.triggers().empty()) continue;
        const Device& trigger = rung.when.triggers().front();
        const std::vector<Cells> cells = map.locate({trigger, 1}, Access::write);
        if (cells.empty() || cells.front().table != Table::coils) continue;
        return concat("Try this, which sets ", to_string(trigger), " of ", station.name(), ":\n  ", mbpoll,
                      " -t 0 -r ", cells.front().address, " ", host, " 1\n");
    }
    if (map.windows(Table::holding).empty()) return {};
    const Window& first = map.windows(Table::holding).front();
    return concat("Try this, which reads ", to_string(first.devices.first), " of ", station.name(), ":\n  ",
                  mbpoll, " -r ", first.cells.address, " ", host, "\n");
}

}  // namespace

std::string local_address(const std::string& bind) {
    if (bind == "0.0.0.0") return "127.0.0.1";
    return bind == "::" ? "::1" : bind;
}

std::string greeting(Plant& plant, const std::string& bind, std::optional<std::uint16_t> http_port) {
    std::vector<std::vector<std::string>> rows;
    for (const Station& station : plant.stations()) {
        if (rows.size() == most_plcs_listed) break;
        const Port& port = plant.ports()[station.port];
        rows.push_back({"  " + station.name(), std::string(station.definition().profile().name()),
                        Host{bind, port.number}.text(),
                        port.answers_every_unit() ? "any unit" : concat("unit ", station.unit)});
    }
    const std::size_t unlisted = plant.stations().size() - rows.size();
    std::string text = concat("coilsim " COILSIM_VERSION " is serving ", printable(plant.scenario().file),
                              " over Modbus TCP:\n", aligned(rows),
                              unlisted > 0 ? concat("  and ", counted(unlisted, "more PLC"), "\n") : "");
    if (http_port) {
        text += concat("Front panel and control API: http://", Host{local_address(bind), *http_port}.text(),
                       "/\n");
    }
    return text + command_to_try(plant, local_address(bind));
}

}  // namespace coilsim
