// Seeded routines whose time depends on one input byte, and on nothing else that is unknown at entry.
#pragma once

#include "targets/types.hpp"

#include <string>

namespace isocycle {

struct RandomRoutine {
    std::string source; ///< the routine is at the label `subject`
    std::string device;
    std::string inputRegister;
    Address firstCell = 0; ///< of the bytes of RAM that it works on
    static constexpr Address cellCount = 4;
};

RandomRoutine randomRoutine(Family family, unsigned seed);

} // namespace isocycle
