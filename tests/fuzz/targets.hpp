// One function for each kind of input. Whatever the bytes, it must return; it aborts where a promise is
// broken.
#pragma once

#include <span>
#include <string_view>

namespace isocycle::fuzz {

struct Target {
    std::string_view name; ///< also its folder under seeds/
    void (*run)(std::string_view bytes);
};

std::span<const Target> targets();

void require(bool holds, const char* promise);
/// The first byte chooses the chip, and the others are a routine for the prover.
void machineCode(std::string_view bytes);

} // namespace isocycle::fuzz
