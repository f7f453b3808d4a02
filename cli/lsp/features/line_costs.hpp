// What each line of a document costs and when it starts. A macro call stands for all that it expands to.
#pragma once

#include "cli/lsp/features/view.hpp"

namespace isocycle::lsp {

struct LineCost {
    std::uint32_t line = 0; ///< from 1
    std::vector<Instruction> instructions;
    std::optional<CycleRange> cycles; ///< not known for every macro with a loop

    // The rest is known only where a block runs the line. Of several, the one that starts nearest before it.
    const BlockReport* block = nullptr;
    CycleRange at;
    std::optional<CycleRange> end; ///< when the block ends, if it ends here
    std::vector<std::string> events;
    bool landmark = false; ///< a label, a join, an exit or an event
};

/// In the order of their lines, one for each line of `range` that makes instructions.
std::vector<LineCost> lineCosts(const View& view, Range range);

/// Taken or not.
CycleRange costOf(const Instruction& instruction);

/// "12", "12..14", or "~12..14" for mere bounds.
std::string rangeText(const CycleRange& range);
/// "1 cycle", "12..14 cycles".
std::string cyclesText(const CycleRange& range);

} // namespace isocycle::lsp
