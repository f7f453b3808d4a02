// Programs for tests, from source text.
#pragma once

#include "asm/assemble.hpp"

#include <stdexcept>

namespace isocycle::test {

/// Throws the first error, which fails the test.
inline Program assembled(const std::string& device, const std::string& source) {
    const std::filesystem::path path = std::filesystem::absolute("inline.asm").lexically_normal();
    Program program = assemble({.inputs = {path}, .device = device, .overlay = {{path, source}}});
    for (const Diagnostic& diagnostic : program.diagnostics)
        if (diagnostic.severity == Severity::Error)
            throw std::runtime_error(diagnostic.message + ", in:" +
                                     std::string(program.sources.file(1).line(diagnostic.location.line)));
    return program;
}

} // namespace isocycle::test
