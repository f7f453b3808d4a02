// A hash table from mnemonics, in any case, to rows of an instruction table. The compiler builds it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace isocycle {

class MnemonicIndex {
public:
    struct Rows {
        std::uint16_t first = 0;
        std::uint16_t count = 0;
    };

    /// The rows of one mnemonic must be neighbours.
    template <class Table>
    constexpr explicit MnemonicIndex(const Table& table) {
        std::uint16_t row = 0;
        for (const auto& form : table)
            add(form.mnemonic, row++);
    }

    constexpr void add(std::string_view mnemonic, std::uint16_t row) {
        const std::uint64_t key = keyOf(mnemonic);
        Slot& slot = slots_[slotOf(key)];
        if (slot.key == 0)
            slot = {key, {row, 0}};
        ++slot.rows.count;
    }

    /// No rows for a word that is no mnemonic.
    constexpr Rows find(std::string_view word) const { return slots_[slotOf(keyOf(word))].rows; }

private:
    static constexpr int slotBits = 9;
    struct Slot {
        std::uint64_t key = 0;
        Rows rows;
    };

    /// No mnemonic is longer than eight characters, so each is its own key. 0 is the key of no mnemonic.
    static constexpr std::uint64_t keyOf(std::string_view word) {
        if (word.size() > sizeof(std::uint64_t) || word.starts_with('\0'))
            return 0;
        std::uint64_t key = 0;
        for (const char letter : word)
            key =
                key << 8 | static_cast<std::uint8_t>(letter >= 'A' && letter <= 'Z' ? letter | ' ' : letter);
        return key;
    }

    /// Where the key is, or else an empty slot.
    constexpr std::size_t slotOf(std::uint64_t key) const {
        std::size_t slot = key * 0x9E3779B97F4A7C15U >> (64 - slotBits);
        while (slots_[slot].key != key && slots_[slot].key != 0)
            slot = (slot + 1) % slots_.size();
        return slot;
    }

    std::array<Slot, 1U << slotBits> slots_{};
};

} // namespace isocycle
