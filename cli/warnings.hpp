// What the -W switches make of each warning.
#pragma once

#include "asm/source/diagnostic.hpp"

namespace isocycle::cli {

class WarningPolicy {
public:
    /// Takes what follows -W: NAME, no-NAME, error, error=NAME, no-error or no-error=NAME, where NAME may be
    /// `all`, and may leave out a "no-" of its own. Of two switches that reach a warning, the later one
    /// counts. Throws CallError.
    void add(std::string_view setting);
    /// A warning for each switch that reaches none, since a misspelt -Werror=NAME would guard nothing.
    std::vector<Diagnostic> unknownNames() const;
    /// Drops the warnings that are off, and makes errors of those that should be.
    void apply(std::vector<Diagnostic>& diagnostics) const;

private:
    struct Rule {
        std::string name;
        std::optional<bool> shown;
        std::optional<bool> fatal;
    };
    std::vector<Rule> rules_;
};

} // namespace isocycle::cli
