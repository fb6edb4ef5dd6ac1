// Every family of equations of state. PHASECHECK_FLUID(x) names a function `FluidFamily x()`.
PHASECHECK_FLUID(landau_family)
PHASECHECK_FLUID(van_der_waals_family)
PHASECHECK_FLUID(carnahan_starling_family)
PHASECHECK_FLUID(peng_robinson_family)
PHASECHECK_FLUID(redlich_kwong_family)
PHASECHECK_FLUID(soave_family)
PHASECHECK_FLUID(shan_chen_family)
PHASECHECK_FLUID(shan_chen_94_family)
