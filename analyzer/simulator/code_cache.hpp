// Decoded instructions by address. Pages come into being as they are used, so that an empty cache is cheap.
#pragma once

#include "targets/instruction.hpp"

#include <memory>
#include <vector>

namespace isocycle {

class CodeCache {
public:
    const Instruction* find(Address address) const {
        const std::size_t page = address / pageSize;
        if (page >= pages_.size() || !pages_[page])
            return nullptr;
        const Instruction& instruction = (*pages_[page])[address % pageSize];
        return instruction.size != 0 ? &instruction : nullptr;
    }

    /// find() for the address behind an instruction of the cache, with fewer loads that wait for each other.
    const Instruction* findBehind(const Instruction& instruction) const {
        if (instruction.address % pageSize + instruction.size >= pageSize)
            return find(instruction.next());
        const Instruction* behind = &instruction + instruction.size;
        return behind->size != 0 ? behind : nullptr;
    }

    /// The reference lives as long as the cache.
    const Instruction& add(const Instruction& instruction) {
        const std::size_t page = instruction.address / pageSize;
        if (page >= pages_.size())
            pages_.resize(page + 1);
        if (!pages_[page])
            pages_[page] = std::make_unique<Page>();
        return (*pages_[page])[instruction.address % pageSize] = instruction;
    }

    /// Drops every instruction that may have been decoded from this byte.
    void forget(Address byte) {
        for (Address back = 0; back < decodeWindow && back <= byte; ++back)
            if (find(byte - back) != nullptr)
                (*pages_[(byte - back) / pageSize])[(byte - back) % pageSize].size = 0;
    }

private:
    static constexpr Address pageSize = 256;
    using Page = std::array<Instruction, pageSize>;
    std::vector<std::unique_ptr<Page>> pages_;
};

} // namespace isocycle
