// A table of directives or other fixed words, hashed at compile time and looked up without regard to case.
#pragma once

#include "asm/source/text.hpp"

#include <array>
#include <bit>
#include <vector>

namespace isocycle {

template <class Meaning>
struct Keyword {
    std::string_view word; ///< lower case
    Meaning meaning;
};

/// `static constexpr KeywordTable table{std::to_array<Keyword<Handler>>({{"org", &origin}, ...})};`
template <class Meaning, std::size_t Count>
class KeywordTable {
public:
    constexpr explicit KeywordTable(const std::array<Keyword<Meaning>, Count>& rows) : rows_(rows) {
        for (std::size_t row = 0; row < Count; ++row) {
            std::size_t slot = text::foldedHash(rows[row].word) % slotCount;
            while (slots_[slot] != 0)
                slot = (slot + 1) % slotCount;
            slots_[slot] = static_cast<std::uint16_t>(row + 1);
        }
    }

    constexpr const Meaning* find(std::string_view word) const {
        for (std::size_t slot = text::foldedHash(word) % slotCount; slots_[slot] != 0;
             slot = (slot + 1) % slotCount)
            if (const auto& row = rows_[slots_[slot] - 1]; text::equalFolded(row.word, word))
                return &row.meaning;
        return nullptr;
    }

    std::vector<std::string_view> words() const {
        std::vector<std::string_view> result;
        result.reserve(Count);
        for (const auto& row : rows_)
            result.push_back(row.word);
        return result;
    }

private:
    static constexpr std::size_t slotCount = std::bit_ceil(Count * 4);
    std::array<Keyword<Meaning>, Count> rows_;
    std::array<std::uint16_t, slotCount> slots_{};
};

} // namespace isocycle
