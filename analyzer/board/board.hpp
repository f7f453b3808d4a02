// A chip with the parts around it, as a board file describes them.
#pragma once

#include "analyzer/board/parts/part.hpp"
#include "asm/program.hpp"

namespace isocycle::board {

struct PlacedPart {
    std::string name;
    TextSpan span; ///< of its entry in the board file
    std::unique_ptr<Part> part;
};

class Board {
public:
    /// `chosenHertz` goes before the description's clock, and `usualHertz` behind it. The program must
    /// outlive the board. Throws JsonError.
    Board(const Program& program, const JsonNode& description, std::optional<double> chosenHertz,
          std::optional<double> usualHertz);

    Circuit circuit;
    std::unique_ptr<Chip> chip;
    std::vector<PlacedPart> parts;
    double clockHertz = 0;
    bool clockIsGuessed = false;
    std::optional<Cycles> duration;

private:
    void place(const Setting& entry);
};

} // namespace isocycle::board
