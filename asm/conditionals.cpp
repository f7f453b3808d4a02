#include "asm/conditionals.hpp"

#include "asm/limits.hpp"

#include <utility>

namespace isocycle {

void Conditionals::beginPass() {
    open_.clear();
    floor_ = 0;
    skipping_ = false;
}

void Conditionals::beginIf(std::string_view word, std::optional<bool> condition) {
    if (open_.size() == limits::conditionals)
        messages_.refuse(word, "the nesting of conditionals", limits::conditionals);
    open_.push_back({messages_.place(word), condition.value_or(true)});
    skipping_ = !condition.value_or(false);
}

Conditionals::Open* Conditionals::innermost(std::string_view word) {
    if (open_.size() > floor_)
        return &open_.back();
    messages_.error("nesting", word, quote(word) + " has no 'if' before it");
    return nullptr;
}

Conditionals::Open* Conditionals::nextBranch(std::string_view word) {
    Open* open = innermost(word);
    if (open != nullptr && open->sawElse) {
        messages_.error("nesting", word, quote(word) + " follows the 'else' of its conditional");
        messages_.addNote(open->place, "the conditional starts here");
    }
    return open;
}

void Conditionals::elseIf(std::string_view word, const std::function<std::optional<bool>()>& condition) {
    if (Open* open = nextBranch(word)) {
        const std::optional<bool> holds = open->decided ? false : condition();
        open->decided |= holds.value_or(true);
        skipping_ = !holds.value_or(false);
    }
}

void Conditionals::beginElse(std::string_view word) {
    if (Open* open = nextBranch(word)) {
        skipping_ = std::exchange(open->decided, true);
        open->sawElse = true;
    }
}

void Conditionals::endIf(std::string_view word) {
    if (innermost(word) != nullptr) {
        open_.pop_back();
        skipping_ = false;
    }
}

std::size_t Conditionals::enterBlock() {
    return std::exchange(floor_, open_.size());
}

void Conditionals::leaveBlock(std::size_t outerFloor, bool leftEarly) {
    if (open_.size() > floor_ && !leftEarly)
        messages_.error("nesting", open_.back().place, "this conditional has no 'endif'");
    open_.resize(floor_);
    floor_ = outerFloor;
    skipping_ = false;
}

} // namespace isocycle
