#pragma once

// What every function of the C interface needs: checked arguments, and statuses for exceptions.

#include "phasecheck/phasecheck.h"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <sstream>

namespace phasecheck::c_api {

inline int finish(int status, std::string_view text, phasecheck_message* message) noexcept {
    if (message != nullptr) {
        std::size_t length = std::min(text.size(), sizeof message->text - 1);
        while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) {
            --length; // not in the middle of a character
        }
        message->text[text.copy(message->text, length)] = '\0';
    }
    return status;
}

/// Turns every exception into a status.
template <class Work> int guarded(phasecheck_message* message, const Work& work) noexcept {
    try {
        work();
        return finish(PHASECHECK_OK, "", message);
    } catch (const NoSolution& error) {
        return finish(PHASECHECK_NO_SOLUTION, error.what(), message);
    } catch (const InputError& error) {
        return finish(PHASECHECK_BAD_INPUT, error.what(), message);
    } catch (const NumericalError& error) {
        return finish(PHASECHECK_NOT_CONVERGED, error.what(), message);
    } catch (const std::exception& error) {
        return finish(PHASECHECK_INTERNAL_ERROR, error.what(), message);
    } catch (...) {
        return finish(PHASECHECK_INTERNAL_ERROR, "an exception of unknown type", message);
    }
}

template <class T> T* given(std::string_view name, T* pointer) {
    if (pointer == nullptr) {
        throw InputError(fmt::format("{} must not be NULL", name));
    }
    return pointer;
}

template <class T> std::span<T> given_array(std::string_view name, T* first, std::size_t count) {
    return {count == 0 ? first : given(name, first), count};
}

inline Constants constants_of(std::string names, std::span<const double> values) {
    std::ranges::replace(names, ',', ' ');
    std::istringstream words(names);
    Constants constants;
    std::size_t count = 0;
    for (std::string name; words >> name; ++count) {
        if (count < values.size() && !constants.emplace(name, values[count]).second) {
            throw InputError(fmt::format("the constant {} is named twice", name));
        }
    }
    if (count != values.size()) {
        throw InputError(fmt::format("there are {} names for {} values", count, values.size()));
    }
    return constants;
}

inline void sample(const Profile& profile, std::size_t count, const double* x, double* density) {
    const std::span positions = given_array("x", x, count);
    const std::span densities = given_array("density", density, count);
    if (!std::ranges::all_of(positions, [](double at) { return std::isfinite(at); })) {
        throw InputError("every x must be finite");
    }
    std::ranges::transform(positions, densities.begin(),
                           [&](double at) { return profile.density(at); });
}

/// `velocity` may be null.
inline void sample(const Front& front, const Profile& profile, std::size_t count, const double* x,
                   double* density, double* velocity) {
    sample(profile, count, x, density);
    for (std::size_t i = 0; velocity != nullptr && i < count; ++i) {
        velocity[i] = front.velocity_at_density(density[i]);
    }
}

inline phasecheck_front to_c(const Front& front) {
    return {front.speed,          front.mass_flux,       front.vapour_density,
            front.liquid_density, front.vapour_pressure, front.liquid_pressure};
}

} // namespace phasecheck::c_api
