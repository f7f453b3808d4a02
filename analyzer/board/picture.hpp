// What a part shows, and its way into a PNG file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace isocycle::board {

struct Colour {
    std::uint8_t red = 0, green = 0, blue = 0;
};

struct Picture {
    int width = 0;
    std::vector<Colour> pixels; ///< row by row, from the top left

    /// How the file shows it: first enlarged, then turned.
    int pixelWidth = 1, pixelHeight = 1;
    int quarterTurns = 0; ///< clockwise

    int height() const { return static_cast<int>(pixels.size()) / width; }
};

/// The picture has at least one row.
std::string encodePng(const Picture& picture);

} // namespace isocycle::board
