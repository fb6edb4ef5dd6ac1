#include "phasecheck/reference/solve.hpp"

#include <unsupported/Eigen/NonLinearOptimization>

#include <algorithm>
#include <utility>

namespace phasecheck {
namespace {

/// The residuals and their Jacobian, in the form that Eigen asks for.
class EigenResiduals {
public:
    EigenResiduals(const Residuals& residuals, std::size_t count)
        : residuals_(residuals), count_(static_cast<Eigen::Index>(count)) {}

    Eigen::Index values() const { return count_; }

    int operator()(const Eigen::VectorXd& parameters, Eigen::VectorXd& values) const {
        const std::vector<double> found =
            residuals_({parameters.data(), parameters.data() + parameters.size()});
        std::copy(found.begin(), found.end(), values.data());
        return 0;
    }

    int df(const Eigen::VectorXd& parameters, Eigen::MatrixXd& jacobian) const {
        constexpr double nudge = 1e-6;
        std::vector<double> moved(parameters.data(), parameters.data() + parameters.size());
        const std::vector<double> here = residuals_(moved);
        double* entry = jacobian.data(); // column by column
        for (double& parameter : moved) {
            const double kept = std::exchange(parameter, parameter + nudge);
            const std::vector<double> there = residuals_(moved);
            parameter = kept;
            for (std::size_t i = 0; i < here.size(); ++i) {
                *entry++ = (there[i] - here[i]) / nudge;
            }
        }
        return 0;
    }

private:
    const Residuals& residuals_;
    Eigen::Index count_;
};

} // namespace

std::vector<double> fit_least_squares(const Residuals& residuals,
                                      const std::vector<double>& start) {
    EigenResiduals problem(residuals, residuals(start).size());
    Eigen::LevenbergMarquardt<EigenResiduals> solver(problem);
    solver.parameters.xtol = 1e-10;
    solver.parameters.ftol = 0;
    solver.parameters.maxfev = 100;
    Eigen::VectorXd parameters(start.size());
    std::copy(start.begin(), start.end(), parameters.data());
    // However it ends, the parameters are the best that it has found.
    solver.minimize(parameters);
    return {parameters.data(), parameters.data() + parameters.size()};
}

} // namespace phasecheck
