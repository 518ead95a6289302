#pragma once

#include <optional>
#include <string>

#include "server/control/message.hpp"

namespace coilsim {

/// Who may use the control API.
struct Guard {
    std::string token;  ///< Empty for none.
    bool on_loopback = true;

    /// The refusal, if the request earns one. What `is_public` needs no token.
    std::optional<HttpResponse> check(const HttpRequest& request, bool is_public) const;
};

}  // namespace coilsim
