// Analog sources: a voltage as a function of time alone, so that it does not matter who samples it, or how
// often.
#pragma once

#include "analyzer/board/setting.hpp"

namespace isocycle::board {

Pins::Voltage readSignal(const Setting& setting);
double readVolts(const Setting& setting);
/// A supply or reference.
double readPositiveVolts(const Setting& setting);

} // namespace isocycle::board
