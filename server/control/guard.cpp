#include "server/control/guard.hpp"

namespace coilsim {
namespace {

bool is_loopback_host(const std::string& host) {
    const std::size_t colon = host.rfind(':');
    const bool has_port = colon != std::string::npos && all_digits(std::string_view(host).substr(colon + 1));
    const std::string name = lower(has_port ? host.substr(0, colon) : host);
    const bool numeric = name.find_first_not_of("0123456789.") == std::string::npos;
    return name == "localhost" || name == "[::1]" || (numeric && name.starts_with("127."));
}

bool is_own_origin(const std::string& origin, const std::string& host) {
    return lower(origin) == "http://" + lower(host) || lower(origin) == "https://" + lower(host);
}

/// Takes as long wherever the first difference is.
bool is_same_secret(std::string_view given, std::string_view secret) {
    unsigned difference = given.size() == secret.size() ? 0 : 1;
    for (std::size_t i = 0; i < given.size(); ++i)
        difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
    return difference == 0;
}

}  // namespace

std::optional<HttpResponse> Guard::check(const HttpRequest& request, bool is_public) const {
    // A web page elsewhere can reach loopback through the user's browser, directly or by rebinding its own
    // name.
    if (on_loopback && request.host && !is_loopback_host(*request.host)) {
        return error_response(
            403, concat("Host ", quote(*request.host), " is not this machine. Use localhost or 127.0.0.1."));
    }
    if (request.origin && !is_own_origin(*request.origin, request.host.value_or(""))) {
        return error_response(403, concat("Origin ", quote(*request.origin),
                                          " is another site, and only this server's own page may call it."));
    }
    if (is_public || token.empty()) return {};

    constexpr std::string_view scheme = "bearer ";
    const std::string_view header = request.authorization;
    if (lower(header).starts_with(scheme) && is_same_secret(trim(header.substr(scheme.size())), token))
        return {};
    HttpResponse response = error_response(
        401, "this server needs the header `Authorization: Bearer TOKEN`, with the value of COILSIM_TOKEN.");
    response.headers.emplace_back("WWW-Authenticate", "Bearer");
    return response;
}

}  // namespace coilsim
