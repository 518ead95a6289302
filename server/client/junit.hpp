#pragma once

#include <string>
#include <vector>

#include "server/client/test_runner.hpp"

namespace coilsim {

struct SuiteResult {
    std::string name;
    std::vector<TestResult> tests;
};

/// JUnit XML, as CI systems read it.
std::string junit_report(const std::vector<SuiteResult>& suites);

}  // namespace coilsim
