// JSON values that know where they stand in their text, so that an error can point at one.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace isocycle::board {

/// Byte offsets into the text.
struct TextSpan {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// The first fault in a board file ends its reading.
struct BoardError : std::runtime_error {
    BoardError(TextSpan where, const std::string& message) : std::runtime_error(message), span(where) {}
    TextSpan span;
};

struct JsonNode {
    enum class Kind : std::uint8_t { Null, Boolean, Number, String, Array, Object };

    Kind kind = Kind::Null;
    double number = 0; ///< also a Boolean, as 0 or 1
    std::string text;
    std::vector<JsonNode> children;
    TextSpan span; ///< of an array or object: its opening bracket

    std::string key; ///< within an object
    TextSpan keySpan;
};

/// Throws BoardError.
JsonNode parseJson(std::string_view text);

} // namespace isocycle::board
