#include "core/profiles/vendors.hpp"

namespace coilsim {
namespace {

/// Made on first use, so that start-up pays only for the profiles that a scenario names.
template <ProfileTable (*table)()>
const Profile& instance(std::string_view name) {
    static const Profile profile(name, table());
    return profile;
}

using Instance = const Profile& (*)(std::string_view);

#define COILSIM_REGISTER(table, name) Named<Instance>{name, instance<vendors::table>},
constexpr std::array registry{COILSIM_PROFILES(COILSIM_REGISTER)};
#undef COILSIM_REGISTER

}  // namespace

std::vector<std::string> profile_names() {
    std::vector<std::string> names;
    names.reserve(registry.size());
    for (const auto& entry : registry) names.emplace_back(entry.name);
    return names;
}

const Profile& profile_named(std::string_view name) {
    const Instance found = parse_named(registry, name, "a profile");
    return found(name_of(registry, found));
}

}  // namespace coilsim
