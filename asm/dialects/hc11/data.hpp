// The directives that store or reserve bytes.
#pragma once

#include "asm/dialects/hc11/directives.hpp"

namespace isocycle::as11 {

/// A list of values, high byte first. A list of bytes may hold strings.
void storeValues(const Call& call, int width);
/// A string between any two like characters, which a list of bytes may follow.
void storeText(const Call& call, bool endWithZero);
void reserveUnits(const Call& call, int width);
void storeZeros(const Call& call);
/// `fill VALUE,COUNT`
void storeFill(const Call& call);
/// `dcb COUNT,VALUE`
void storeBlock(const Call& call, int width);
void alignTo(const Call& call, std::optional<std::int64_t> boundary);

} // namespace isocycle::as11
