// Seeded routines whose time depends on one input byte, and on nothing else that is unknown at entry.
#pragma once

#include "targets/types.hpp"

#include <string>

namespace isocycle {

struct RandomRoutine {
    std::string source; ///< the routine is at the label `subject`
    std::string device;
    std::string inputRegister;
};

RandomRoutine randomRoutine(Family family, unsigned seed);

} // namespace isocycle
