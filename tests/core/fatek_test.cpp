#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

constexpr Family fatek{"fatek-fbs"};
constexpr std::string_view ascii_table = "R5000=2027H,4557H,434CH,4D4FH,2045H,2C27H,4E45H,0044H";

/// As in the manual's first example: M100 is EN, M101 is OFF and M102 is ON.
TestPlc panel_with(std::string_view instruction) {
    PlcDefinition definition = definition_of("fatek-fbs");
    Rung rung = rung_of(definition, "M100", instruction);
    rung.all_off = Condition(definition.devices(), "M101");
    rung.all_on = Condition(definition.devices(), "M102");
    definition.program.push_back(rung);
    return TestPlc(definition);
}

TEST_CASE("TDSP example 1 shows a text in the direction that M1990 gives") {
    auto plc = panel_with("TDSP 0 R5000 2 8 R3904 0");
    plc.set(ascii_table);
    CHECK(plc.get("R3904", 8) == Values(8, 0));
    plc.set("M1990=1 R3903=7 R3912=7 M100=1");
    CHECK(plc.shows(DisplayType::sixteen_segment, "R3904", 8) == "WELCOME ");
    plc.set("M1990", 0);
    CHECK(plc.shows(DisplayType::sixteen_segment, "R3904", 8) == " EMOCLEW");
    CHECK(plc.get("R3903") == 7);
    CHECK(plc.get("R3912") == 7);
}

TEST_CASE("TDSP's ON beats OFF, OFF beats EN, and both fill with EN off") {
    auto plc = panel_with("TDSP 0 R5000 2 8 R3904 0");
    plc.set(ascii_table);
    for (const int enabled : {0, 1}) {
        plc.set("M100", enabled);
        plc.set("M101=0 M102=1");
        CHECK(plc.get("R3904", 8) == Values(8, 0xFFFF));
        plc.set("M101", 1);
        CHECK(plc.get("R3904", 8) == Values(8, 0xFFFF));
        plc.set("M102", 0);
        CHECK(plc.get("R3904", 8) == Values(8, 0));
    }
    plc.set("M101", 0);
    CHECK(plc.shows(DisplayType::sixteen_segment, "R3904", 8) == " EMOCLEW");
}

TEST_CASE("TDSP fills only its own positions, with its mode's pattern") {
    struct Fills {
        int mode;
        Values off, on;
    };
    for (const auto& [mode, off, on] :
         {Fills{1, {0x1111, 0, 0, 0x1111}, {0x1111, 0xFFFF, 0xFFFF, 0x1111}},
          Fills{2, {0x0011, 0x1100, 0x1111, 0x1111}, {0xFF11, 0x11FF, 0x1111, 0x1111}},
          Fills{3, {0x1FF1, 0x1111, 0x1111, 0x1111}, {0x1881, 0x1111, 0x1111, 0x1111}}}) {
        auto plc = panel_with(concat("TDSP ", mode, " R0 0 2 R10 1"));
        plc.set("R10=1111H,1111H,1111H,1111H M101=1");
        CHECK(plc.get("R10", 4) == off);
        plc.set("M102", 1);
        CHECK(plc.get("R10", 4) == on);
    }
}

TEST_CASE("TDSP example 2 blanks leading zeros on the second module, whatever M1990 says") {
    auto plc = plc_with("fatek-fbs", "TDSP 1 R0 0 8 R3904 8");
    for (const auto& [source, text] : {std::pair{"R0=0008H,0506H,0304H,0102H", "12345608"},
                                       {"R0=0708H,0506H,0000H,0000H", "    5678"},
                                       {"R0=3738H,3536H,3334H,3132H", "12345678"},
                                       {"R0=3038H,3536H,3334H,3030H", "  345608"},
                                       {"R0=3000H,0030H,0,3030H", "       0"}}) {
        for (const int direction : {0, 1}) {
            plc.set(concat(source, " M1990=", direction));
            CHECK(plc.shows(DisplayType::sixteen_segment, "R3912", 8) == text);
        }
    }
    CHECK(plc.get("R3904", 8) == Values(8, 0));
}

TEST_CASE("TDSP example 3 drives 32 LEDs and four digits") {
    auto plc = plc_with("fatek-fbs", "DMOV WM0 R3904; TDSP 2 R0 0 4 R3906 0", "M120");
    plc.set("M0=1 M17=1 M31=1 R0=1024H M120=1");
    CHECK(plc.get("R3904", 4) == Values{0x0001, 0x8002, 0x6D33, 0x307E});
    CHECK(plc.shows(DisplayType::seven_segment, "R3906", 4) == "1024");
}

TEST_CASE("TDSP example 4 blanks leading zeros for a decoding module") {
    auto plc = plc_with("fatek-fbs", "TDSP 3 R0 0 12 R3905 0");
    plc.set("R0=9000H,5678H,1234H");
    CHECK(plc.shows(DisplayType::seven_segment_decoded, "R3905", 12) == "123456789000");
    plc.set("R2", 0);
    CHECK(plc.shows(DisplayType::seven_segment_decoded, "R3905", 12) == "    56789000");
    CHECK(plc.get("R3904", 5) == Values{0, 0x9000, 0x5678, 0xFFFF, 0});
}

TEST_CASE("TDSP mode 2 lights the segments of the manual's table") {
    const std::array abcdefg{"1111110", "0110000", "1101101", "1111001", "0110011", "1011011",
                             "1011111", "1110010", "1111111", "1111011", "0000001", "1001111",
                             "0110111", "0001101", "0001111", "0000000"};
    auto plc = plc_with("fatek-fbs", "TDSP 2 R0 0 1 R3904 0");
    for (std::uint32_t nibble = 0; nibble < 16; ++nibble) {
        plc.set("R0", nibble);
        CHECK(plc.get("R3904") == std::stoul(abcdefg[nibble], nullptr, 2));
    }
}

TEST_CASE("TDSP draws with the scenario's font, and ignores bit 7 of a character") {
    PlcDefinition definition = definition_of("fatek-fbs");
    definition.machine.font['A'] = 0x1234;
    definition.program.push_back(rung_of(definition, "", "TDSP 0 0C141H 0 2 R0 0"));
    const TestPlc plc(definition);
    CHECK(plc.get("R0", 2) == Values{0x1234, 0x1234});
    CHECK(plc.shows(DisplayType::sixteen_segment, "R0", 2) == "AA");
}

// clang-format off
TEST_CASE("TDSP takes its pointers and its source in every form") {
    check_examples(fatek, {
        {"TDSP 2 R0 0 4 R3906 0", "R0=1024H M1990=1", "R3906=6D33H,307EH"},
        {"FUN84 2 D0 1 2 D10 1", "D0=1024H D10=5555H,5555H", "D10=6D55H,557EH"},
        {"TDSP 2 R0 R1 D2 R5000 R3904", "R0=1024H R1=3 D2=1 R3904=2 R5001=0", "R5001=30H"},
        {"TDSP 3 12345678H 0 8 R0 0", "", "R0=5678H,1234H"},
        {"TDSP 3 R0 0 4 R1 0", "R0=0", "R1=FFF0H"},
        {"TDSP 3 R0 0 4 R1 0", "R0=0100H", "R1=F100H"},
        {"TDSP 3 R0 0 4 R0 1", "R0=1234H,0", "R0=2344H,1"},
        {"TDSP 3 R0 63 1 R20 63", "R15=7000H R35=0", "R35=7000H"},
        {"TDSP 3 R0 0 64 R20 0", "R0:32=1,0,0,0,0,0,0,10000000H", "R20:32=1,0,0,0,0,0,0,10000000H"},
        {"TDSP 3 R10V 0 4 R0 0", "V=5 R15=1234H", "R0=1234H"},
        {"TDSP 3 R10Z 0 4 R0 0", "R4165=-2 R8=1234H", "R0=1234H"},
        {"TDSP 3 R0V 0 4 R0 0", "R4164=8071 R8071=1234H", "R0=1234H"},
        {"TDSP 3 D10P9 0 4 R0 0", "D4089=1 D11=1234H", "R0=1234H"},
        {"TDSP 3 RP0 0 4 R0 0", "P0=7 R7=1234H", "R0=1234H"},
        {"TDSP 3 R0V 0 4 R0 0", "V=4168", "error"},
        {"TDSP 3 R0V 0 5 R0 0", "V=8071", "error"},
        {"TDSP 3 R0 R1 1 R2 0", "R1=64", "error"},
        {"TDSP 3 R0 0 R1 R2 0", "R1=0", "error"},
        {"TDSP 3 R0 0 R1 R2 0", "R1=65", "error"},
        {"TDSP 3 R0 0 1 R2 R1", "R1=64", "error"},
        {"TDSP 3 R0 0 R1 R3967 0", "R0=1234H R1=4", "R3967=1234H"},
        {"TDSP 3 R0 0 R1 R3967 0", "R1=5", "error"},
    });
}

TEST_CASE("Fatek's BCD and Gray code functions") {
    check_examples(fatek, {
        {"BCD R0 R1", "R0=0", "R1=0"},
        {"->BCD R0 R1", "R0=270FH", "R1=9999H"},
        {"FUN20 R0 R1", "R0=10000", "error"},
        {"→BCD R0 R1", "R0=-1", "error"},
        {"FUN20D R0 R2", "R0:32=99999999", "R2=9999H,9999H"},
        {"DBCD R0 R2", "R0:32=100000000", "error"},
        {"BCD 1234 WY8", "", "K4Y8=1234H"},
        {"BCD WX0 T5", "K4X0=42", "T5=42H"},
        {"DBCD C200 DWM16", "C200=12345678", "K8M16=12345678H"},
        {"DBCD WS0 WY0", "K8S0=70000", "K8Y0=70000H"},
        {"BIN R0 C199", "R0=1234H", "C199=04D2H"},
        {"FUN21 R3840 R1", "R3840=9999H", "R1=9999"},
        {"BIN R0 R1", "R0=000AH", "error"},
        {"DBIN R0 C255", "R0:32=99999999H", "C255=99999999"},
        {"FUN21D R0 R2", "R0:32=A0000000H", "error"},
        {"B->G R0 R1", "R0=9553H", "R1=DFFAH"},
        {"FUN55 R0 R1", "R0=FFFFH", "R1=8000H"},
        {"FUN55D R0 R2", "R0:32=80010000H", "R2:32=C0018000H"},
        {"G->B R0 R1", "R0=9553H", "R1=E662H"},
        {"FUN56D R0 R2", "R0:32=80000000H", "R2:32=FFFFFFFFH"},
    });
}

TEST_CASE("Fatek's segment, time and ASCII functions") {
    check_examples(fatek, {
        {"7SG R0 1 R2", "R0=0056H R2=0", "R2=5B5FH"},
        {"FUN59 R0 3 R2", "R0=2790H R2=0,0", "R2=7B7EH,6D72H"},
        {"7SG R0 0 R2", "R0=1 R2=AAFFH", "R2=AAB0H"},
        {"D7SG R0 7 R2", "R0:32=FEDCBA98H R2=0,0,0,0", "R2=7B7FH,1F77H,3D4EH,474FH"},
        {"7SG R0 R1 R2", "R1=4", "error"},
        {"FUN59D R0 R9 R2", "R9=8", "error"},
        {"SEC R0 R4", "R0=0E11H,FD2FH,03F3H", "R4=EE45H,0036H"},
        {"FUN61 R0 R4", "R0=-32768,-32768,-32768", "R4:32=-119963648"},
        {"SEC R0 R4", "R0=32767,32767,32767", "R4:32=119959987"},
        {"HMS R0 R4", "R0:32=00605D17H", "R4=47,14,1754"},
        {"FUN62 117964799 R4", "", "R4=59,59,32767"},
        {"HMS R0 R4", "R0:32=-117968399", "R4=-59,-59,-32768"},
        {"HMS R0 R4", "R0:32=117964800", "error"},
        {"HMS R0 R4", "R0:32=-117968400", "error"},
        {"HEX R0 2 R10", "R0=39H,FF41H R10=1200H", "R10=129AH"},
        {"FUN63 R0 6 R10", "R0=31H,32H,33H,34H,35H,36H R11=0", "R10=3456H,0012H"},
        {"HEX R0 1 R10", "R0=47H", "error"},
        {"HEX R0 1 R10", "R0=61H", "error"},
        {"HEX R0 R9 R10", "R0=30H R9=0", "error"},
        {"ASCII R0 2 R10", "R0=009AH", "R10=39H,41H"},
        {"FUN64 R0 6 R10", "R0=3456H,0012H", "R10=31H,32H,33H,34H,35H,36H"},
        {"ASCII R0 R9 R10", "R9=512", "error"},
    });
}

TEST_CASE("an indexed write into Fatek's protected registers is dropped and sets M1969") {
    check_examples(fatek, {
        {"BCD 12 R0V", "V=3839", "R3839=12H"},
        {"BCD 12 R0V", "V=3840", "error M1969=1"},
        {"BCD 12 R0P3", "P3=4067", "error M1969=1"},
        {"BCD 12 R0V", "V=4068", "R4068=12H"},
        {"DBCD 12 R0V", "V=3839", "error M1969=1"},
        {"BCD 12 R3904", "", "R3904=12H"},
        {"BCD R0V R1", "V=3840 R3840=12", "R1=12H"},
        {"BCD 12 R0V", "V=4999", "error"},
    });
}

TEST_CASE("Fatek functions that are wrong as written are refused") {
    check_refusals("fatek-fbs", {
        {"TDSP 4 R0 0 1 R2 0", "from 0 to 3"},
        {"TDSP R1 R0 0 1 R2 0", "it takes a constant"},
        {"TDSP 0 R0 64 1 R2 0", "from 0 to 63"},
        {"TDSP 0 R0 0 0 R2 0", "from 1 to 64"},
        {"TDSP 0 R0 0 65 R2 0", "from 1 to 64"},
        {"TDSP 0 R0 0 1 R2 64", "from 0 to 63"},
        {"TDSP 0 R3840 0 1 R2 0", "R3840 cannot be S"},
        {"TDSP 0 R0 0 1 D4000 0", "D4000 cannot be D"},
        {"TDSP 0 R0 0 1 R2V 0", "takes no index"},
        {"TDSP 0 R0 0 2 R3967 0", "can never run"},
        {"TDSP 0 41H 0 5 R0 0", "can never run"},
        {"TDSP 0 R0 0 1 R2", "takes 6 operands, not 5"},
        {"BCD 10000 R0", "can never run"},
        {"BCD R0 WX0", "WX0 cannot be D"},
        {"BCD R0 R3840", "R3840 cannot be D"},
        {"BCD WM4 R0", "multiple of 8"},
        {"BCD K2M0 R0", "K2M0 cannot be S"},
        {"BCD D0V R0", "V indexes only R"},
        {"BCD C200 R0", "it has 32 bits"},
        {"DBCD C199 R0", "past C199"},
        {"7SG R0 4 R2", "can never run"},
        {"HEX R0 512 R2", "from 1 to 511"},
        {"FUN 85 R0", "FUN85 is not a fatek-fbs instruction"},
    });
}
// clang-format on

TEST_CASE("Fatek's ASCII and HEX take 511 characters") {
    auto plc = plc_with("fatek-fbs", "FUN 64 R0 511 D0; FUN 63 D0 511 R1000", "M0");
    plc.set("R0=1234H R127=FABCH M0=1");
    CHECK(plc.get("D0", 3) == Values{'A', 'B', 'C'});
    CHECK(plc.get("D509", 3) == Values{'3', '4', 0});
    CHECK(plc.get("R1000") == 0x1234);
    CHECK(plc.get("R1127") == 0x0ABC);
}

}  // namespace
}  // namespace coilsim::testing
