// What rewriting lines needs: buffers that are used again, and the count of work that the limits apply to.
#pragma once

#include "asm/limits.hpp"
#include "asm/messages.hpp"

namespace isocycle {

class Workspace {
public:
    explicit Workspace(Messages& messages) : messages_(messages) {}

    /// An empty string that stays valid until the current line is done, also across a macro call.
    std::string& buffer() {
        if (buffersInUse == buffers_.size())
            buffers_.emplace_back();
        std::string& text = buffers_[buffersInUse++];
        text.clear();
        return text;
    }

    /// Counts text that was read or made.
    void charge(std::size_t size) {
        bytes += size;
        if (bytes > limits::textBytes)
            messages_.refuse({}, "the size in bytes of the expanded source", limits::textBytes);
    }

    /// Call it while building a line, so that a runaway one is refused before it fills the memory.
    void checkLine(std::size_t size) const {
        if (size > limits::lineBytes)
            messages_.refuse({}, "the length of this line, once expanded,", limits::lineBytes);
    }

    std::size_t buffersInUse = 0;
    std::size_t bytes = 0;
    std::size_t lines = 0;

private:
    Messages& messages_;
    std::deque<std::string> buffers_;
};

} // namespace isocycle
