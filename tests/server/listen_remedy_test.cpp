#include "server/net/listen_remedy.hpp"

#include "tests/support/catch.hpp"

namespace coilsim::testing {
namespace {

// Not through a socket: root and containers may open any port.
TEST_CASE("port 502 without privilege gets its cause and remedy") {
    CHECK_THAT(listen_remedy(EACCES, 502, "--port"), has("need privilege") && has("--port") && has("setcap"));
    CHECK(listen_remedy(EACCES, 5020, "--port") == "Permission denied.");
}

}  // namespace
}  // namespace coilsim::testing
