#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

using enum Table;

/// "0-FF Y0-Y255, ...", with `!` behind a window that refuses writes.
std::string windows_of(std::string_view profile, Table table, bool hexadecimal) {
    const auto address = [&](std::uint32_t value) {
        return hexadecimal ? hex(value).substr(0, 4) : concat(value);
    };
    std::string text;
    for (const Window& window : profile_named(profile).default_map().windows(table)) {
        text += concat(text.empty() ? "" : ", ", address(window.cells.address), "-",
                       address(window.cells.end() - 1), " ", to_string(window.devices),
                       window.read_only && is_writable(table) ? "!" : "");
    }
    return text;
}

TEST_CASE("Fatek's map") {
    const auto map = [](Table table) { return windows_of("fatek-fbs", table, false); };
    CHECK(map(coils) ==
          "0-255 Y0-Y255, 1000-1255 X0-X255, 2000-4001 M0-M2001, 6000-6999 S0-S999, 9000-9255 TS0-TS255, "
          "9500-9755 CS0-CS255");
    CHECK(map(holding) ==
          "0-4167 R0-R4167, 5000-5998 R5000-R5998, 6000-8998 D0-D2998, 9000-9255 T0-T255, 9500-9699 C0-C199, "
          "9700-9811 C200-C255");
    CHECK(map(discrete).empty());
    CHECK(map(input).empty());
}

TEST_CASE("the FX3U's map") {
    const auto map = [](Table table) { return windows_of("mitsubishi-fx3u", table, true); };
    CHECK(map(coils) ==
          "0000-1DFF M0-M7679, 1E00-1FFF M8000-M8511, 2000-2FFF S0-S4095, 3000-31FF TS0-TS511, 3200-32FF "
          "CS0-CS255, 3300-33FF Y0-Y377");
    CHECK(map(discrete) == map(coils) + ", 3400-34FF X0-X377");
    CHECK(map(holding) ==
          "0000-1F3F D0-D7999, 1F40-213F D8000-D8511, 2140-A13F R0-R32767, A140-A33F T0-T511, A340-A407 "
          "C0-C199, A408-A477 C200-C255, A478-A657 M0-M7679, A658-A677 M8000-M8511, A678-A777 S0-S4095, "
          "A778-A797 TS0-TS511, A798-A7A7 CS0-CS255, A7A8-A7B7 Y0-Y377");
    CHECK(map(input) == map(holding) + ", A7B8-A7C7 X0-X377");
}

TEST_CASE("the FX2NC has its devices where the FX3U has them") {
    const AddressMap& larger = profile_named("mitsubishi-fx3u").default_map();
    for (const Table table : {coils, discrete, input, holding}) {
        const auto& windows = profile_named("mitsubishi-fx2nc").default_map().windows(table);
        CHECK(windows.size() == larger.windows(table).size() - (cell_width(table) == 16 ? 1 : 0));
        for (const Window& window : windows) {
            CHECK(to_string(window.devices) == to_string(whole(*window.devices.first.area)));
            CHECK_THAT(to_string(larger.device_at(table, window.cells.address).value()),
                       has(to_string(window.devices.first)));
        }
    }
}

TEST_CASE("Wecon's map") {
    const auto map = [](Table table) { return windows_of("wecon-lx5v", table, true); };
    CHECK(
        map(coils) ==
        "0000-01FF TS0-TS511, 0600-06FF CS0-CS255, 0A00-0AFF LCS0-LCS255, 0E00-0E0F HSCS0-HSCS15, 1000-2F3F "
        "M0-M7999, 5000-5FFF SM0-SM4095, C000-CFFF S0-S4095, E000-E3FF X0-X1777!, F000-F3FF Y0-Y1777");
    CHECK(map(discrete) == "E000-E3FF X0-X1777");
    CHECK(map(holding) ==
          "0000-01FF T0-T511, 0600-06FF C0-C255, 0A00-0BFF LC0-LC255, 0E00-0E1F HSC0-HSC15, 1000-2F3F "
          "D0-D7999, 5000-5FFF SD0-SD4095, 8000-F52F R0-R29999");
    CHECK(map(input).empty());
}

TEST_CASE("Delta's map") {
    const auto map = [](Table table) { return windows_of("delta-ah500", table, true); };
    CHECK(map(coils) ==
          "0000-1FFF M0-M8191, 4000-47FF SM0-SM2047, 5000-57FF S0-S2047, A000-BFFF Y0.0-Y511.15, E000-E7FF "
          "TS0-TS2047, F000-F7FF CS0-CS2047");
    CHECK(map(discrete) == "6000-7FFF X0.0-X511.15");
    CHECK(map(input) == "8000-81FF X0-X511");
    CHECK(map(holding) ==
          "0000-7FFF D0-D32767, A000-A1FF Y0-Y511, C000-C7FF SR0-SR2047, E000-E7FF T0-T2047, F000-F7FF "
          "C0-C2047, FE00-FE1F E0-E31");
}

TEST_CASE("IDEC's map") {
    const auto map = [](Table table) { return windows_of("idec-fc4a", table, false); };
    CHECK(map(coils) == "0-247 Q0-Q307, 700-827 R0-R127, 1000-2023 M0-M1277, 9000-9127 M8000-M8157");
    CHECK(map(discrete) == "0-247 I0-I307, 1000-1099 TS0-TS99, 1500-1599 CS0-CS99");
    CHECK(map(input) == "0-99 T0-T99, 500-599 C0-C99");
    CHECK(map(holding) ==
          "0-1299 D0-D1299, 2000-7999 D2000-D7999, 8000-8199 D8000-D8199, 9000-9099 TP0-TP99!, 9500-9599 "
          "CP0-CP99!");
}

TEST_CASE("a device and its address lead to each other") {
    struct Place {
        std::string_view profile, device;
        Table table;
        std::uint32_t address;
    };
    for (const auto& [name, device, table, address] : std::initializer_list<Place>{
             {"fatek-fbs", "M100", coils, 2100},
             {"fatek-fbs", "C201", holding, 9702},
             {"wecon-lx5v", "X10", coils, 0xE008},
             {"delta-ah500", "Y1.2", coils, 0xA012},
             {"delta-ah500", "X1", input, 0x8001},
             {"idec-fc4a", "M1225", coils, 1000 + 122 * 8 + 5},
             {"idec-fc4a", "M8004", coils, 9004},
             {"generic", "HR65535", holding, 65535},
             {"generic", "DI65535", discrete, 65535},
         }) {
        const Profile& profile = profile_named(name);
        const auto cells = profile.default_map().locate(profile.devices().parse_range(device));
        REQUIRE(cells.size() == 1);
        CHECK(reference(cells[0].table, cells[0].address) == reference(table, address));
        CHECK(to_string(profile.default_map().device_at(table, address).value()) == device);
    }
    CHECK(reference(holding, 0) == "400001");
    CHECK(reference(coils, 65535) == "065536");
}

TEST_CASE("devices that Modbus cannot reach, or cannot write, have no cells") {
    const Profile& fatek = profile_named("fatek-fbs");
    CHECK(fatek.default_map().locate(fatek.devices().parse_range("D2998-D2999")).empty());
    const Profile& wecon = profile_named("wecon-lx5v");
    CHECK(wecon.default_map().locate(wecon.devices().parse_range("X0"), Access::write).empty());
}

TEST_CASE("a map of windows, holes, packed bits and 32-bit counters") {
    const DeviceTable& devices = profile_named("fatek-fbs").devices();
    Memory memory(devices.words());
    AddressMap map;
    map.add(holding, 13, devices.parse_range("M4-M23"));
    map.add(holding, 10, devices.parse_range("C200"));
    map.add(holding, 15, devices.parse_range("R0"), true);

    SECTION("reads pack bits, split counters low word first, and give 0 for holes") {
        assign(memory, devices, "C200=12345678H M4=1 M23=1,1 R0=7");
        std::vector<std::uint16_t> values(7, 0xAAAA);
        map.read(memory, {holding, 10, 7}, values);
        CHECK(values == std::vector<std::uint16_t>{0x5678, 0x1234, 0, 1, 8, 7, 0});
    }
    SECTION("writes stop at the last packed bit") {
        map.write(memory, {holding, 11, 4}, std::vector<std::uint16_t>(4, 0xFFFF));
        CHECK(memory.get(devices.parse("C200")) == 0xFFFF0000);
        CHECK(memory.get(devices.parse("K8M0")) == 0x00FFFFF0);
    }
    SECTION("the first hole is named") {
        CHECK(map.first_hole({holding, 9, 2}) == 9U);
        CHECK(map.first_hole({holding, 10, 6}) == 12U);
        CHECK(map.first_hole({holding, 13, 4}) == 16U);
        CHECK_FALSE(map.first_hole({holding, 13, 3}));
        CHECK_FALSE(map.device_at(holding, 12));
    }
    SECTION("a read-only window or a protected device refuses writes") {
        CHECK(map.is_read_only({holding, 14, 2}));
        CHECK_FALSE(map.is_read_only({holding, 14, 1}));
        map.protect(devices.parse_range("M20"));
        CHECK(map.is_read_only({holding, 14, 1}));
        CHECK_FALSE(map.is_read_only({holding, 13, 1}));
    }
    SECTION("windows may not overlap or pass the last address") {
        CHECK_THROWS_WITH(map.add(holding, 11, devices.parse_range("D0")), has("overlaps C200"));
        CHECK_THROWS_WITH(map.add(holding, 65535, devices.parse_range("D0-D1")),
                          has("last address is 65535"));
        CHECK_NOTHROW(map.add(holding, 65535, devices.parse_range("D0")));
    }
}

}  // namespace
}  // namespace coilsim::testing
