// Why an image cannot be loaded. The readers throw it, and loadImage turns it into a diagnostic.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace isocycle {

struct ImageFault : std::runtime_error {
    explicit ImageFault(const std::string& message, const char* diagnosticCode = "image",
                        std::uint32_t atLine = 0)
        : std::runtime_error(message), code(diagnosticCode), line(atLine) {}

    const char* code;
    std::uint32_t line; ///< 0: the whole file
};

} // namespace isocycle
