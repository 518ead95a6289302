#pragma once

#include "core/operations/operations.hpp"
#include "core/profiles/profile.hpp"

/// Every profile: the function that gives its table, and its name. A new vendor is one file and one line
/// here.
#define COILSIM_PROFILES(PROFILE)                 \
    PROFILE(fatek_fbs, "fatek-fbs")               \
    PROFILE(mitsubishi_fx2nc, "mitsubishi-fx2nc") \
    PROFILE(mitsubishi_fx3u, "mitsubishi-fx3u")   \
    PROFILE(wecon_lx5v, "wecon-lx5v")             \
    PROFILE(delta_ah500, "delta-ah500")           \
    PROFILE(idec_fc4a, "idec-fc4a")               \
    PROFILE(generic, "generic")

namespace coilsim::vendors {

#define COILSIM_DECLARE_TABLE(table, name) ProfileTable table();
COILSIM_PROFILES(COILSIM_DECLARE_TABLE)
#undef COILSIM_DECLARE_TABLE

// The words that the tables are written in.
using namespace operations;
using enum Forms;
using enum Numbering;
using enum Origin;
using enum Table;
inline constexpr unsigned bit = 1;
inline constexpr unsigned word = 16;
inline constexpr unsigned double_word = 32;
inline constexpr bool read_only = true;

}  // namespace coilsim::vendors
