// The meaning of every instruction of every CPU. Each target has a class Semantics<Machine>, with:
//   execute(instruction)
//   acceptsInterrupts()                               as far as the CPU's own mask goes
//   enterInterrupt(vector, returnAddress, wokenFrom)  ends in jump(), and takes its time through stall()
//   delaysInterrupts(instruction)                     once it has enabled them, one more instruction runs
#pragma once

#include "targets/avr/semantics.hpp"
#include "targets/hc11/semantics.hpp"
#include "targets/pic18/semantics.hpp"

namespace isocycle {

/// Calls `use` with the semantics of the machine's CPU. A loop inside `use` chooses the CPU only once.
template <Machine M, class Use>
auto withSemantics(M& machine, const Use& use) {
    switch (machine.device().family) {
    case Family::Hc11: return use(hc11::Semantics<M>(machine));
    case Family::Pic18: return use(pic18::Semantics<M>(machine));
    case Family::Avr: break;
    }
    return use(avr::Semantics<M>(machine));
}

template <Machine M>
void execute(M& machine, const Instruction& instruction) {
    withSemantics(machine, [&](auto semantics) { semantics.execute(instruction); });
}

} // namespace isocycle
