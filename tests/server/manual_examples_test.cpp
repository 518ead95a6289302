// Each manual's headline example, from a libmodbus client through a real socket.
#include <sys/socket.h>

#include "tests/support/modbus_client.hpp"

namespace coilsim::testing {
namespace {

std::string plc_running(std::string_view profile, std::string_view rungs) {
    return concat("{version: 1, plcs: [{name: plc, profile: ", profile, ", program: [", rungs, "]}]}");
}

/// Fatek's M0 is coil 2000, and an R register's address is its number.
constexpr int m(int number) {
    return 2000 + number;
}

/// The registers of a 16-segment panel that shows `text`: the lowest is the rightmost digit.
Registers panel_showing(std::string_view text) {
    const Machine machine(profile_named("fatek-fbs"));
    Registers registers;
    for (auto next = text.rbegin(); next != text.rend(); ++next) registers.push_back(machine.font.at(*next));
    return registers;
}

TEST_CASE("TDSP example 1, over Modbus") {
    ServedPlc plc(
        plc_running("fatek-fbs", "{when: M100, do: TDSP 0 R5000 2 8 R3904 0, all_off: M101, all_on: M102}"));
    plc.write(5000, {0x2027, 0x4557, 0x434C, 0x4D4F, 0x2045, 0x2C27, 0x4E45, 0x0044});
    plc.set_coil(m(1990));
    CHECK(plc.read(3904, 8) == Registers(8, 0));
    plc.set_coil(m(100));
    CHECK(plc.read(3904, 8) == panel_showing("WELCOME "));
    plc.set_coil(m(1990), 0);
    CHECK(plc.read(3904, 8) == panel_showing(" EMOCLEW"));
    plc.set_coil(m(101));
    CHECK(plc.read(3904, 8) == Registers(8, 0));
    plc.set_coil(m(102));
    CHECK(plc.read(3904, 8) == Registers(8, 0xFFFF));
}

TEST_CASE("TDSP example 2, cases a to d, over Modbus") {
    ServedPlc plc(plc_running("fatek-fbs", "{when: M110, do: TDSP 1 R0 0 8 R3904 8}"));
    plc.set_coil(m(110));
    for (const auto& [source, text] : {std::pair(Registers{0x0008, 0x0506, 0x0304, 0x0102}, "12345608"),
                                       std::pair(Registers{0x0708, 0x0506, 0x0000, 0x0000}, "    5678"),
                                       std::pair(Registers{0x3738, 0x3536, 0x3334, 0x3132}, "12345678"),
                                       std::pair(Registers{0x3038, 0x3536, 0x3334, 0x3030}, "  345608")}) {
        plc.write(0, source);
        CHECK(plc.read(3912, 8) == panel_showing(text));
    }
    CHECK(plc.read(3904, 8) == Registers(8, 0));
}

TEST_CASE("TDSP example 3, over Modbus") {
    ServedPlc plc(plc_running("fatek-fbs", "{when: M120, do: [DMOV WM0 R3904, TDSP 2 R0 0 4 R3906 0]}"));
    plc.write(0, {0x1024});
    plc.set_coil(m(0));
    plc.set_coil(m(31));
    plc.set_coil(m(120));
    CHECK(plc.read(3904, 4) == Registers{0x0001, 0x8000, 0x6D33, 0x307E});
}

TEST_CASE("TDSP example 4, cases a and b, over Modbus") {
    ServedPlc plc(plc_running("fatek-fbs", "{when: M130, do: TDSP 3 R0 0 12 R3905 0}"));
    plc.write(0, {0x9000, 0x5678, 0x1234});
    plc.set_coil(m(130));
    CHECK(plc.read(3905, 3) == Registers{0x9000, 0x5678, 0x1234});
    plc.write(2, {0});
    CHECK(plc.read(3905, 3) == Registers{0x9000, 0x5678, 0xFFFF});
}

TEST_CASE("Mitsubishi's ASCI example in both modes, over Modbus") {
    constexpr int m8161 = 0x1E00 + 161;
    ServedPlc plc(plc_running("mitsubishi-fx2nc", "{when: M7, do: ASCI D8 D20 K6}"));
    plc.write(8, {0xEF26, 0xABCD});
    plc.set_coil(7);
    CHECK(plc.read(20, 4) == Registers{0x4344, 0x4546, 0x3236, 0});
    plc.set_coil(m8161);
    CHECK(plc.read(20, 7) == Registers{'C', 'D', 'E', 'F', '2', '6', 0});
}

TEST_CASE("Wecon's BCD example, over Modbus") {
    constexpr int m0 = 0x1000;
    constexpr int d200 = 0x1000 + 200;
    constexpr int y0 = 0xF000;
    constexpr int sd0 = 0x5000;
    ServedPlc plc(plc_running("wecon-lx5v", "{when: M0, do: BCD D200 K1Y0}"));
    plc.write(d200, {9});
    plc.set_coil(m0);
    CHECK(plc.coils(y0, 5) == Registers{1, 0, 0, 1, 0});
    plc.write(d200, {10});
    CHECK(plc.coils(y0, 5) == Registers{1, 0, 0, 1, 0});
    CHECK(plc.read(sd0, 1) == Registers{0x4084});
}

TEST_CASE("Delta's BINDA example, and DBINDA, over Modbus") {
    constexpr int sm690 = 0x4000 + 690;
    ServedPlc plc(plc_running("delta-ah500", "{when: M0, do: BINDA D0 D10}, {when: M1, do: DBINDA D2 D20}"));
    plc.write(0, {static_cast<std::uint16_t>(-12345), 0, 0x0000, 0x8000});
    plc.write(13, {7});
    plc.set_coil(0);
    CHECK(plc.read(10, 4) == Registers{0x312D, 0x3332, 0x3534, 0x0000});
    plc.set_coil(1);
    CHECK(plc.read(20, 6) == Registers{0x322D, 0x3431, 0x3437, 0x3338, 0x3436, 0x0038});  // -2147483648
    plc.set_coil(sm690);
    plc.write(13, {7});
    CHECK(plc.read(13, 1) == Registers{7});
}

TEST_CASE("IDEC's HTOB example, over Modbus") {
    constexpr int m0 = 1000;
    constexpr int m8004 = 9004;
    ServedPlc plc(plc_running("idec-fc4a", "{when: M0, do: HTOB D10 D20}"));
    plc.set_coil(m0);
    for (const auto& [binary, bcd] :
         {std::pair<std::uint16_t, std::uint16_t>{1234, 0x1234}, {0, 0}, {9999, 0x9999}}) {
        plc.write(10, {binary});
        CHECK(plc.read(20, 1) == Registers{bcd});
    }
    plc.write(10, {10000});
    CHECK(plc.read(20, 1) == Registers{0x9999});
    CHECK(plc.coils(m8004, 1) == Registers{1});
}

TEST_CASE("function 15 triggers as function 5 does") {
    ServedPlc plc(plc_running("generic", "{when: CO1, do: INCP HR0}"));
    plc.set_coil(1);
    CHECK(plc.read(0, 1) == Registers{1});
    for (const auto& bits : {std::vector<std::uint8_t>{1, 0, 1}, std::vector<std::uint8_t>{0, 1, 0}})
        REQUIRE(modbus_write_bits(plc.client(), 0, 3, bits.data()) == 3);
    CHECK(plc.read(0, 1) == Registers{2});
}

TEST_CASE("a press, a release and a read in one segment fire a pulse once, and the read sees it") {
    ServedPlc plc(plc_running("generic", "{when: CO1, do: INCP HR0}"));
    const std::vector<std::uint8_t> segment{0, 1, 0, 0, 0, 6, 1, 5, 0, 1, 0xFF, 0,  //
                                            0, 2, 0, 0, 0, 6, 1, 5, 0, 1, 0,    0,  //
                                            0, 3, 0, 0, 0, 6, 1, 3, 0, 0, 0,    1};
    const int socket = modbus_get_socket(plc.client());
    REQUIRE(::send(socket, segment.data(), segment.size(), 0) == 36);
    std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> reply{};
    for (const int size : {12, 12, 11})
        REQUIRE(modbus_receive_confirmation(plc.client(), reply.data()) == size);
    CHECK(word_at(reply, 9) == 1);
    CHECK(plc.read(0, 1) == Registers{1});
}

}  // namespace
}  // namespace coilsim::testing
