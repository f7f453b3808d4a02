// The PIC18's peripherals. Each function adds one to a chip, if the device has it in a form that is
// modelled.
#pragma once

#include "targets/peripherals/chip.hpp"

namespace isocycle::pic18 {

std::unique_ptr<Chip> makeChip(const Device& device, Circuit& circuit);

void addTimers(Chip& chip);
void addAdc(Chip& chip);
void addUart(Chip& chip);

} // namespace isocycle::pic18
