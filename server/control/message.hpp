#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/plant/journal.hpp"

namespace coilsim {

struct HttpRequest {
    std::string method;
    std::string target;
    std::optional<std::string> host{};
    std::optional<std::string> origin{};
    std::string authorization{};
    std::string body{};
};

/// Asks the transport to hold a response back, and to ask again at the first matching entry or after the
/// time-out.
struct JournalWait {
    JournalFilter filter;
    Time timeout;
};

struct HttpResponse {
    unsigned status = 200;
    std::string body{};
    std::string_view content_type = "application/json";
    std::vector<std::pair<std::string_view, std::string>> headers{};
    std::optional<JournalWait> wait{};
};

/// `{"error": message}`.
HttpResponse error_response(unsigned status, const std::string& message);

}  // namespace coilsim
