#include "targets/encoding.hpp"

#include <fmt/core.h>

namespace isocycle {

std::string OperandLimits::complaint(std::int64_t value) const {
    const std::string steps = step == 1 ? "" : fmt::format(" in steps of {}", step);
    return fmt::format("{0} must be {1}{2}..{1}{3}{4}, but is {1}{5}", what, prefix, min, max, steps, value);
}

} // namespace isocycle
