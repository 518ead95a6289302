#include "server/client/junit.hpp"

#include <algorithm>

namespace coilsim {
namespace {

std::string escaped(std::string_view text) {
    std::string out;
    for (const char c : printable(text)) {
        const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
        out += special ? concat("&#", static_cast<int>(c), ";") : std::string(1, c);
    }
    return out;
}

std::string test_case(const SuiteResult& suite, const TestResult& test) {
    std::string xml =
        concat("    <testcase classname=\"", escaped(suite.name), "\" name=\"", escaped(test.name),
               "\" time=\"", decimal(static_cast<double>(test.duration.count()) / 1e6), "\"");
    if (test.failures.empty()) return xml + "/>\n";
    xml += concat(">\n      <failure message=\"", escaped(test.failures.front()), "\">");
    for (const std::string& line : test.failures) xml += escaped(line) + "\n";
    return xml + "</failure>\n    </testcase>\n";
}

}  // namespace

std::string junit_report(const std::vector<SuiteResult>& suites) {
    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
    for (const SuiteResult& suite : suites) {
        const auto failed = std::count_if(suite.tests.begin(), suite.tests.end(),
                                          [](const TestResult& test) { return !test.failures.empty(); });
        xml += concat("  <testsuite name=\"", escaped(suite.name), "\" tests=\"", suite.tests.size(),
                      "\" failures=\"", failed, "\" errors=\"0\">\n");
        for (const TestResult& test : suite.tests) xml += test_case(suite, test);
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

}  // namespace coilsim
