// The open `if`s. `word` is always the directive's own token, for messages.
#pragma once

#include "asm/messages.hpp"

namespace isocycle {

class Conditionals {
public:
    explicit Conditionals(Messages& messages) : messages_(messages) {}

    /// With no condition, as after an error in it, every branch is skipped.
    void beginIf(std::string_view word, std::optional<bool> condition);
    /// Evaluates `condition` only if no branch has been taken yet.
    void elseIf(std::string_view word, const std::function<std::optional<bool>()>& condition);
    void beginElse(std::string_view word);
    void endIf(std::string_view word);
    bool skipping() const { return skipping_; }

    // The rest is for the core. A file, macro or loop must close the conditionals that it opens.
    std::size_t enterBlock();
    void leaveBlock(std::size_t outerFloor, bool leftEarly);
    void beginPass();

private:
    struct Open {
        SourcePlace place;
        bool decided = false;
        bool sawElse = false;
    };

    Open* innermost(std::string_view word);
    Open* nextBranch(std::string_view word);

    Messages& messages_;
    std::vector<Open> open_;
    std::size_t floor_ = 0;
    bool skipping_ = false;
};

} // namespace isocycle
