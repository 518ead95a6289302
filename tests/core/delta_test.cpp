#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

constexpr Family delta{"delta-ah500", "SM0", "SR0"};

// clang-format off
TEST_CASE("BINDA and DBINDA end their text as SM690 says") {
    check_examples(delta, {
        {"BINDA D0 D10", "D0=-12345", "D10=312DH,3332H,3534H,0000H"},
        {"BINDA D0 D10", "D0=-12345 SM690=1", "D10=312DH,3332H,3534H"},
        {"BINDA D0 D10", "D0=32767", "D10:text=_32767"},
        {"BINDA D0 D10", "D0=-32768", "D10:text=-32768"},
        {"BINDA 325 L0", "", "L0=2020H,3320H,3532H,0"},
        {"BINDA 16#FFFF Y0", "", "Y0:text=-____1"},
        {"BINDA X511 D10", "X511=0", "D10:text=_____0"},
        {"BINDA T0@E31 D10@E0", "E31=2 E0=-1 T2=100", "D9:text=___100"},
        {"BINDA 1 D32765", "SM690=1", "D32765=2020H,2020H,3120H"},
        {"BINDA 1 D32765", "", "error=2003H"},
        {"BINDA D32767@E0 D0", "E0=1", "error=2003H"},
        {"DBINDA D0 D10", "D0:32=-12345678", "D10=202DH,3120H,3332H,3534H,3736H,0038H"},
        {"DBINDA D0 D10", "D0:32=-12345678 SM690=1", "D10=202DH,3120H,3332H,3534H,3736H,2038H"},
        {"DBINDA HC63 D10", "HC63=2147483647", "D10:text=_2147483647"},
        {"DBINDA -2147483648 D10", "", "D10:text=-2147483648"},
    });
}

TEST_CASE("Delta's hexadecimal and BCD strings") {
    check_examples(delta, {
        {"BINHA D0 D10", "D0=02A6H", "D10=3230H,3641H,0"},
        {"BINHA D0 D10", "D0=FFFFH SM690=1", "D10=4646H,4646H"},
        {"DBINHA D0 D10", "D0:32=000ABCDEH", "D10=3030H,4130H,4342H,4544H,0"},
        {"BCDDA D0 D10", "D0=9105H", "D10=3139H,3530H,0"},
        {"BCDDA D0 D10", "D0=0050H SM690=1", "D10=2020H,3035H"},
        {"BCDDA D0 D10", "D0=0", "D10:text=___0"},
        {"BCDDA D0 D10", "D0=999AH", "error=200DH"},
        {"DBCDDA D0 D10", "D0:32=01234056H", "D10=3120H,3332H,3034H,3635H,0"},
        {"DBCDDA D0 D10", "D0:32=99999999H", "D10:text=99999999"},
        {"HABIN D10 D0", "D10=4135H,4438H", "D0=5A8DH"},
        {"HABIN D10 D0", "D10:text=5a8d", "error=2003H"},
        {"DHABIN D10 HC0", "D10:text=FFFFFFF0", "HC0=FFFFFFF0H"},
        {"DABCD D10 D0", "D10=0020H,3035H", "D0=0050H"},
        {"DABCD D10 D0", "D10:text=123A", "error=2003H"},
        {"DDABCD D10 D0", "D10=3738H,3536H,3334H,3132H", "D0:32=87654321H"},
    });
}

TEST_CASE("Delta's decimal strings") {
    check_examples(delta, {
        {"DABIN D10 D0", "D10:text=-32768", "D0=-32768"},
        {"DABIN D10 D0", "D10:text=+32767", "D0=32767"},
        {"DABIN D10 D0", "D10:text=_32768", "error=2003H"},
        {"DABIN D10 D0", "D10:text=_12.45", "error=2003H"},
        {"DDABIN D10 D0", "D10:text=-1234543210X", "D0:32=-1234543210"},
        {"DDABIN D10 D0", "D10:text=-2147483649", "error=2003H"},
        {"$LEN D10 D0", "D10:text=ABCDEFGHI", "D0=9"},
        {"$LEN D10 D0", "D10=4100H", "D0=0"},
        {"$LEN D32767 D0", "D32767=0041H", "D0=1"},
        {"$LEN D32767 D0", "D32767=4141H", "error=200EH"},
        {"$STR D0 D2 D10", "D0=5,1,-123", "D10=312DH,2E32H,0033H"},
        {"$STR D0 D2 D10", "D0=6,0,12 SM690=1", "D10:text=____12"},
        {"$STR D0 D2 D10", "D0=9,0,12", "error=2003H"},
        {"D$STR D0 D4 D10", "D0:32=8,3,-654321", "D10=362DH,3435H,332EH,3132H,0"},
        {"D$STR D0 D4 D10", "D0:32=13,10,54321", "D10=3020H,302EH,3030H,3030H,3435H,3233H,0031H"},
        {"D$STR D0 D4 D10", "D0:32=13,11,1", "error=2003H"},
        {"D$STR D0 D4 D10", "D0:32=10008H,0,1", "error=2003H"},
        {"$VAL D10 D0 D2", "D10:text=-123.45", "D0=7,2,-12345"},
        {"$VAL D10 D0 D2", "D10:text=-_123.45", "D0=8,2,-12345"},
        {"$VAL D10 D0 D2", "D10:text=_0.0012", "D0=7,4,12"},
        {"$VAL D10 D0 D2", "D10:text=1", "error=2003H"},
        {"$VAL D32767 D0 D2", "D32767=3120H", "error=200EH"},
        {"D$VAL D10 D0 D4", "D10:text=-654.321", "D0:32=8,3,-654321"},
    });
}

TEST_CASE("Delta's BCD and Gray code") {
    check_examples(delta, {
        {"BCD D0 E1", "D0=9999", "E1=9999H"},
        {"BCD D0 D1", "D0=10000", "error=200DH"},
        {"DBCD D0 D2", "D0:32=99999999", "D2=9999H,9999H"},
        {"BIN C0 SR10", "C0=9999H", "SR10=9999"},
        {"BIN D0 D1", "D0=00A0H", "error=200DH"},
        {"DBIN X0 D2", "X0=5678H,1234H", "D2:32=12345678"},
        {"GRY 6513 Y0", "", "Y0=15C9H"},
        {"GRY D0 D1", "D0=-1", "error=2003H"},
        {"DGRY HC0 D2", "HC0=2147483647", "D2=0,4000H"},
        {"GBIN D0 D1", "D0=15C9H", "D1=6513"},
        {"DGBIN D0 D2", "D0:32=-1", "error=2003H"},
    });
}

TEST_CASE("Delta instructions that are wrong as written are refused") {
    check_refusals("delta-ah500", {
        {"BINDA D0 X0", "X0 cannot be D"},
        {"BINDA M0 D0", "M0 cannot be S"},
        {"BINDA D0.3 D1", "it is one bit"},
        {"BINDA D0 D32766", "can never run"},
        {"DBINDA D0 D32763", "can never run"},
        {"BINDA D32768 D0", "D0-D32767"},
        {"BINDA D0@ D1", "index register is missing"},
        {"BINDA D0@D1 D1", "writes an index as D0@E1"},
        {"GRY HC0 D0", "it has 32 bits"},
    });
}
// clang-format on

TEST_CASE("$LEN counts up to 32767 characters") {
    auto plc = plc_with("delta-ah500", "$LEN D0 L0", "M0");
    plc.set(concat("D0:text=", std::string(32767, 'A'), " M0=1"));
    CHECK(plc.get("L0") == 32767);
    CHECK(plc.get("SM0") == 0);
    plc.set("D16383", 0x4141);
    CHECK(plc.get("L0") == 32767);
    CHECK(plc.get("SR0") == 0x2003);
}

}  // namespace
}  // namespace coilsim::testing
