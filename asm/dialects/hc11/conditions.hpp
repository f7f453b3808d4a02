// What each kind of `if` asks. No answer means that there was an error, which is reported.
#pragma once

#include "asm/dialects/hc11/directives.hpp"

namespace isocycle::as11 {

std::optional<bool> isTrue(const Call& call);
std::optional<bool> isDefined(const Call& call);
/// `ifeq VALUE` and its like compare with zero; `ifeq A,B` and `#ifeq A B` with the second operand.
std::optional<bool> compares(const Call& call, Operator comparison);
/// `ifc A,B`: whether two texts are the same, which tells a macro that an argument is missing.
std::optional<bool> isSameText(const Call& call);

} // namespace isocycle::as11
