#include "command_line/model_options.hpp"

namespace phasecheck {

ForcingScheme ModelFlags::laid_over(ForcingScheme scheme) const {
    scheme.forcing = forcing.value_or(scheme.forcing);
    scheme.tau = tau.value_or(scheme.tau);
    scheme.sigma = sigma.value_or(scheme.forcing == Forcing::sigma ? scheme.sigma : 0);
    scheme.beta = beta.value_or(scheme.beta);
    return scheme;
}

OptionGroup model_options() {
    return {"Model",
            {{"--model", "NAME",
              "korteweg (default), or pseudopotential, which is in lattice units. For `run`, also "
              "allen-cahn or cahn-hilliard"},
             {"--forcing", "NAME", "A pseudopotential model's forcing: guo, shift, edm or sigma"},
             {"--tau", "TAU", "Its relaxation time, above 0.5; the viscosity is (TAU - 0.5)/3"},
             {"--sigma", "S", "The constant of the forcing sigma"},
             {"--beta", "B", "The weight of psi grad psi in a mixed force, 1 - 2A (default: 1)"}}};
}

ModelFlags model_flags(const Arguments& arguments) {
    const std::vector<std::string> models = {"korteweg", "pseudopotential", "allen-cahn",
                                             "cahn-hilliard"};
    ModelFlags flags;
    if (const auto model = arguments.choice("--model", models)) {
        flags.name = models[*model];
    }
    flags.forcing = arguments.parsed("--forcing", parse_forcing);
    flags.tau = arguments.number_above("--tau", 0.5);
    flags.sigma = arguments.number("--sigma");
    flags.beta = arguments.number("--beta");
    if (flags.name == "pseudopotential") {
        arguments.refuse({"--viscosity", "--viscosity-law"},
                         "does not apply to --model pseudopotential, whose viscosity --tau gives");
        arguments.refuse({"--density-ratio"},
                         "does not apply to --model pseudopotential, whose densities follow from "
                         "its forcing; give --eos and the constants in lattice units");
    } else if (flags.name) {
        arguments.refuse({"--forcing", "--tau", "--sigma", "--beta"},
                         "needs --model pseudopotential");
    }
    if (flags.forcing && flags.forcing != Forcing::sigma) {
        arguments.refuse({"--sigma"}, "needs --forcing sigma");
    }
    return flags;
}

} // namespace phasecheck
