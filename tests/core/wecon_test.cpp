#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

constexpr Family wecon{"wecon-lx5v", "SM0", "SD0"};

TEST_CASE("Wecon's ASCI tables, in both modes") {
    const std::array<std::string, 9> texts{"C",      "BC",      "ABC",      "0ABC",     "40ABC",
                                           "340ABC", "2340ABC", "12340ABC", "812340ABC"};
    for (const std::string& text : texts) {
        const std::string instruction = concat("ASCI D100 D200 K", text.size());
        const std::string unchanged = std::string(10 - text.size(), '#');
        std::string words = "D200=";
        for (const char character : text) words += concat(int{character}, ",");
        check_examples(wecon, {{instruction, "D100=0ABCH,1234H,5678H D200:text=##########",
                                concat("D200:text=", text, unchanged)},
                               {instruction, "D100=0ABCH,1234H,5678H SM161=1", words}});
    }
}

TEST_CASE("Wecon's HEX tables, in both modes") {
    const std::array results{"D100=0000H",       "D100=000AH",       "D100=00ABH",
                             "D100=0ABCH",       "D100=ABC1H,0000H", "D100=BC12H,000AH",
                             "D100=C123H,00ABH", "D100=1234H,0ABCH", "D100=2345H,ABC1H,0000H"};
    for (std::size_t n = 1; n <= results.size(); ++n) {
        const std::string instruction = concat("HEX D200 D100 K", n);
        check_examples(wecon,
                       {{instruction, "D200:text=0ABC12345", results[n - 1]},
                        {instruction, "D200=30H,41H,42H,43H,31H,32H,33H,34H,35H SM161=1", results[n - 1]}});
    }
}

TEST_CASE("Wecon's ASCI, HEX and CCD take 256 characters") {
    auto plc = plc_with("wecon-lx5v", "ASCI D0 R0 K256; HEX R0 D100 K256; CCD R0 D200 K256", "M0");
    plc.set("D0=1 D63=F000H M0=1");
    CHECK(plc.get("R0") == 0x3046);
    CHECK(plc.get("R127", 2) == Values{0x3130, 0});
    CHECK(plc.get("D100", 64) == plc.get("D0", 64));
    CHECK(plc.get("D200", 2) == Values{254 * '0' + 'F' + '1', 'F' ^ '1'});
}

TEST_CASE("Wecon's FLT example divides D0 by a BCD switch and multiplies by 34.5") {
    auto plc = plc_with("wecon-lx5v",
                        "FLT D0 D20; BIN K2X10 D22; FLT D22 D24; DEDIV K345 K10 D26; DEDIV D20 D24 D28;"
                        "DEMUL D28 D26 D10; DEBCD D10 D12; DINT D10 D14",
                        "M0");
    plc.set("D0=100 K2X10=16H M0=1");
    CHECK(plc.get("D10", 2) == Values{0xA000, 0x4357});  // 215.625
    CHECK(plc.get("D12", 2) == Values{2156, 0xFFFF});
    CHECK(plc.get("D14", 2) == Values{215, 0});
    CHECK(plc.get("SM0") == 0);
}

// clang-format off
TEST_CASE("Wecon's BCD fills a bit group only if every digit fits") {
    check_examples(wecon, {
        {"BCD D200 K1Y0", "D200=0", "K1Y0=0"},
        {"BCD D200 K1Y0", "D200=9", "Y0=1,0,0,1"},
        {"BCD D200 K1Y0", "D200=10", "error=4084H"},
        {"BCD D200 K2Y4", "D200=99", "Y4=1,0,0,1 Y10=1,0,0,1"},
        {"BCD D200 K2Y0", "D200=100", "error=4084H"},
        {"BCD D200 K3S0", "D200=999", "K3S0=999H"},
        {"BCD D200 K3Y0", "D200=1000", "error=4084H"},
        {"BCD T511 K4Y1760", "T511=9999", "K4Y1760=9999H"},
        {"BCD D200 D0", "D200=10000", "error=4084H"},
        {"BCD D200 D0", "D200=-1", "error=4084H"},
        {"BCD H10 SD100", "", "SD100=16H"},
        {"DBCD LC0 R0", "LC0=99999999", "R0=9999H,9999H"},
        {"DBCD D0 K5M0", "D0:32=99999", "K5M0=99999H"},
        {"DBCD D0 K5M0", "D0:32=100000", "error=4084H"},
        {"DBCD D0 HSC0", "D0:32=100000000", "error=4084H"},
    });
}

TEST_CASE("Wecon's BIN reads one to eight digits") {
    check_examples(wecon, {
        {"BIN K1Y0 D200", "K1Y0=9", "D200=9"},
        {"BIN K2X0 D200", "K2X0=99H", "D200=99"},
        {"BIN K3X0 C255", "K3X0=999H", "C255=999"},
        {"BIN K4X0 D200", "K4X0=9999H", "D200=9999"},
        {"BIN D0 D200", "D0=0", "D200=0"},
        {"BIN K1X0 D200", "K1X0=10", "error=4084H"},
        {"BIN D0 D200", "D0=A000H", "error=4084H"},
        {"DBIN K1X0 D200", "K1X0=9", "D200:32=9"},
        {"DBIN K5X0 D200", "K5X0=99999H", "D200:32=99999"},
        {"DBIN K6X0 D200", "K6X0=999999H", "D200:32=999999"},
        {"DBIN K7X0 HSC15", "K7X0=9999999H", "HSC15=9999999"},
        {"DBIN K8Y0 D200", "K8Y0=99999999H", "D200:32=99999999"},
        {"DBIN K8X0 D200", "K8X0=0 X37=1 X35=1", "error=4084H"},
    });
}

TEST_CASE("Wecon's floats") {
    check_examples(wecon, {
        {"FLT D0 D2", "D0=32767", "D2=FE00H,46FFH"},
        {"FLT K-32768 LC0", "", "LC0=C7000000H"},
        {"DFLT D0 D100", "D0:32=-7963590", "D100=078CH,CAF3H"},
        {"DFLT D0 D100", "D0:32=2147483647", "D100=0,4F00H"},
        {"INT D0 D2", "D0:float=-1.5", "D2=-1 SM152=1"},
        {"INT D0 K2M0", "D0:float=0", "K2M0=0 SM153=1"},
        {"INT D0 D2", "D0:float=-32769", "SM151=1"},
        {"DINT D0 D2", "D0:float=2147483520", "D2:32=2147483520"},
        {"DINT D0 D2", "D0:float=1e30", "SM151=1"},
        {"DINT D0 D2", "D0:32=7F800000H", "error=4084H"},
        {"DEADD D0 E0.25 D2", "D0:float=1.5", "D2:float=1.75"},
        {"DESUB K1 D0 D0", "D0:float=1.5", "D0:float=-0.5"},
        {"DEMUL D0 H10 D2", "D0:float=1.5", "D2:float=24"},
        {"DEMUL D0 D0 D2", "D0:float=1e30", "error=4084H"},
        {"DEDIV K345 K10 D26", "", "D26:float=34.5"},
        {"DEDIV K1 D0 D2", "D0:float=0", "error=4084H"},
        {"DEBCD D0 D2", "D0:float=0", "D2=0,0"},
        {"DEBCD D0 D2", "D0:float=-0.5", "D2=-5000,-4"},
        {"DEBCD D0 D2", "D0:float=99999", "D2=1000,2"},
        {"DEBCD D0 D2", "D0:32=7F7FFFFFH", "D2=3403,35"},
        {"DEBCD D0 D2", "D0:32=00800000H", "D2=1175,-41"},
    });
}

TEST_CASE("Wecon's VAL checks the terminator, then the length, then the form") {
    check_examples(wecon, {
        {"VAL D20 D0 D10", "D20:text=-12.356", "D0=7,3 D10=-12356"},
        {"VAL D20 D0 D10", "D20:text=_0", "D0=2,0 D10=0"},
        {"VAL D20 D0 D10", "D20:text=___32767", "D0=8,0 D10=32767"},
        {"VAL R0 K4M0 K4Y0", "R0:text=-3.2768", "K4M0=7,4 K4Y0=-32768"},
        {"VAL D20 D0 D10", "D20:text=_3.4000", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=-32769", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=12", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_1_2", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_0_2", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_1.2.3", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_1A", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_1.", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=_.1", "error=4082H"},
        {"VAL D20 D0 D10", "D20:text=__", "error=4082H"},
        {"VAL D20 D0 D10", "D20=0", "error=408AH"},
        {"VAL D20 D0 D10", "D20:text=X", "error=408AH"},
        {"VAL D20 D0 D10", "D20:text=_00000001", "error=408AH"},
        {"VAL D7999 D0 D10", "D7999=3120H", "error=408BH"},
        {"VAL D7998 D0 D10", "D7998:text=_12", "D0=3,0 D10=12"},
        {"DVAL D20 D0 D10", "D20:text=-12.356", "D0=7,3 D10:32=-12356"},
        {"DVAL D20 D0 LC1", "D20:text=_0.2147483647", "D0=13,10 LC1=2147483647"},
        {"DVAL D20 D0 D10", "D20:text=-2147483648", "D0=11,0 D10=0,8000H"},
        {"DVAL D20 D0 D10", "D20:text=_3.000000000", "error=4082H"},
        {"DVAL D20 D0 D10", "D20:text=_0000000000001", "error=408AH"},
        {"DVAL R29999 D0 D10", "R29999=3120H", "error=408BH"},
    });
}

TEST_CASE("Wecon's counted instructions check their count and their characters") {
    check_examples(wecon, {
        {"CCD D10 D0 K10", "D10=6F64H,6264H,427BH,5F64H,58D2H", "D0=1091,85H"},
        {"CCD D10 D0 K10", "D10=100,111,100,98,123,66,100,95,210,88 SM161=1", "D0=1091,85H"},
        {"CCD D10 D0 D5", "D5=0", "error=4084H"},
        {"CCD D10 D0 D5", "D5=257", "error=4084H"},
        {"CCD D7999 D0 D5", "D5=3", "error=4085H"},
        {"ASCI D10 D0 D5", "D5=0", "error=4084H"},
        {"ASCI D10 D0 D5", "D5=257", "error=4084H"},
        {"ASCI D7999 D0 D5", "D5=5", "error=4085H"},
        {"ASCI D10 D7999 D5", "D5=3", "error=4086H"},
        {"HEX D10 D0 D5", "D5=0", "error=4084H"},
        {"HEX D10 D0 D5", "D5=257", "error=4084H"},
        {"HEX D10 D0 K1", "D10=2FH", "error=4084H"},
        {"HEX D10 D0 K1", "D10=3AH", "error=4084H"},
        {"HEX D10 D0 K1", "D10=40H", "error=4084H"},
        {"HEX D10 D0 K1", "D10=47H", "error=4084H"},
        {"HEX D7999 D0 D5", "D5=3", "error=4085H"},
        {"HEX D10 D7999 D5", "D5=5 D10:text=12345", "error=4086H"},
    });
}

TEST_CASE("Wecon's Gray codes and octal transfer") {
    check_examples(wecon, {
        {"GRY D0 D1", "D0=0", "D1=0"},
        {"GRY K1234 K3Y10", "", "K3Y10=6BBH"},
        {"GRY D0 D1", "D0=32767", "D1=4000H"},
        {"GRY D0 D1", "D0=8000H", "error=4084H"},
        {"DGRY D0 D2", "D0:32=2147483647", "D2=0,4000H"},
        {"DGRY D0 D2", "D0:32=-1", "error=4084H"},
        {"GBIN K3X0 D10", "K3X0=6BBH", "D10=1234"},
        {"GBIN D0 D1", "D0=32767", "D1=5555H"},
        {"GBIN D0 D1", "D0=8000H", "error=4084H"},
        {"DGBIN D0 LC0", "D0:32=2147483647", "LC0=55555555H"},
        {"DGBIN D0 D2", "D0=0,8000H", "error=4084H"},
        {"DPRUN K6X0 K6M0", "K6X0=123456H", "K2M0=56H K2M10=34H K2M20=12H"},
        {"DPRUN K8M0 K8Y0", "K2M0=1 K2M10=2 K2M20=3 K2M30=4", "K8Y0=04030201H"},
        {"PRUN K2X0 K2M4", "K2X0=A5H", "K1M4=5 K1M10=10"},
        {"PRUN K1X0 K2M0", "K1X0=5", "K2M0=5"},
    });
}

TEST_CASE("a Wecon index that leaves its device is 4085H to read and 4086H to write") {
    check_examples(wecon, {
        {"BCD D100[D0] R5[D1]", "D0=-1,2 D99=12", "R7=12H"},
        {"BCD D0V1 D0Z7", "V1=3 Z7=4 D3=12", "D4=12H"},
        {"BCD K10[D0] K2M0[D0]", "D0=2", "K2M2=12H"},
        {"BCD K1 D0Z0", "Z0=65536", "error=4086H"},
        {"BCD D7999[D0] D1", "D0=1", "error=4085H"},
        {"BCD K1 K1Y1770[D0]", "D0=5", "error=4086H"},
        {"BIN D1[D0] D1", "D0=-2", "error=4085H"},
        {"DBIN K1 D7998[D0]", "D0=1", "error=4086H"},
        {"FLT D7999[D0] D1", "D0=1", "error=4085H"},
        {"DFLT K1 LC255[D0]", "D0=1", "error=4086H"},
        {"VAL D7999[D0] D1 D3", "D0=1", "error=4085H"},
        {"VAL D20 D7998[D0] D3", "D0=1 D20:text=_1", "error=4086H"},
        {"DVAL D20 D1 D7998[D0]", "D0=1 D20:text=_1", "error=4086H"},
        {"CCD D10 D7998[D0] K1", "D0=1", "error=4086H"},
        {"GRY T511[D0] D1", "D0=1", "error=4085H"},
        {"DGBIN K1 R29998[D0]", "D0=1", "error=4086H"},
        {"DPRUN K8X0[D0] K8M0", "D0=993", "error=4085H"},
        {"PRUN K4X0 K4M0[D0]", "D0=7984", "error=4086H"},
    });
}

TEST_CASE("Wecon instructions that are wrong as written are refused") {
    check_refusals("wecon-lx5v", {
        {"BCD K10 K1Y0", "can never run"},
        {"BCD D0 K1X0", "K1X0 cannot be D"},
        {"BCD D0 K5", "K5 cannot be D"},
        {"BCD D0 M0", "M0 cannot be D"},
        {"BCD LC0 D0", "it has 32 bits"},
        {"BCD D0 K1Y1775", "run past Y1777"},
        {"BCD D0[] D1", "index register is missing"},
        {"BCD D0[R0] D1", "writes an index as"},
        {"BIN H1A D0", "not BCD"},
        {"GRY K-1 D0", "can never run"},
        {"GRY K65536 D0", "does not fit in 16 bits"},
        {"FLT E1.5 D0", "whole number"},
        {"FLT D0 D7999", "past D7999"},
        {"DEDIV D0 K0 D2", "is zero"},
        {"DEADD E1e39 D0 D2", "does not fit in a float"},
        {"CCD D0 D7999 K1", "can never run"},
        {"PRUN K4X0 K4M7984", "can never run"},
    });
}
// clang-format on

TEST_CASE("a Wecon count that an index may bring into range is not refused") {
    check_examples(wecon, {{"ASCI D0 D10 K0[D5]", "SM161=0 D5=2 D0=11H", "D10=3131H"},
                           {"ASCI D0 D7999 K4[D5]", "SM161=0 D5=-2 D0=11H", "D7999=3131H"}});
}

}  // namespace
}  // namespace coilsim::testing
