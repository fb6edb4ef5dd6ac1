#include "pseudopotential/forcing.hpp"

#include "phasecheck/base/bounds.hpp"
#include "phasecheck/base/names.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {
namespace {

std::vector<std::string> forcing_names() {
    return {"guo", "shift", "edm", "sigma"};
}

} // namespace

std::string to_string(Forcing forcing) {
    return forcing_names().at(static_cast<std::size_t>(forcing));
}

Forcing parse_forcing(std::string_view text) {
    return static_cast<Forcing>(index_of_name("forcing", text, forcing_names()));
}

ForcingWeights forcing_weights(const ForcingScheme& scheme) {
    switch (scheme.forcing) {
    case Forcing::shift:
        return {.per_density = std::pow(scheme.tau - 0.5, 2)};
    case Forcing::edm:
        return {.per_density = 0.25};
    case Forcing::sigma:
        return {.per_psi_squared = 2 * scheme.sigma};
    case Forcing::guo:
        break;
    }
    return {};
}

const ForcingScheme& validated_scheme(const ForcingScheme& scheme) {
    require_above("tau", scheme.tau, 0.5);
    // Codes use σ near 0.1 and β near 1. These bounds only keep the powers of ψ finite.
    require_between("sigma", scheme.sigma, -2, 2);
    require_between("beta", scheme.beta, -10, 10);
    if (scheme.sigma != 0 && scheme.forcing != Forcing::sigma) {
        throw InputError(fmt::format("sigma = {} belongs to the forcing 'sigma', not to '{}'",
                                     scheme.sigma, to_string(scheme.forcing)));
    }
    return scheme;
}

} // namespace phasecheck
