#include "asm/symbols/symbol_store.hpp"

#include "asm/limits.hpp"
#include "asm/source/text.hpp"

#include <bit>

namespace isocycle {

namespace {

/// A slot holds a name's index in its low bits and the top of its hash in the rest, so that a probe seldom
/// has to fetch a name that is not the one sought.
constexpr std::uint32_t indexMask = (1U << 22) - 1;
static_assert(3 * limits::symbols < indexMask);

std::uint32_t slotValue(std::uint32_t hash, std::size_t index) {
    return (hash & ~indexMask) | static_cast<std::uint32_t>(index + 1);
}

} // namespace

SymbolStore::SymbolStore() : slots_(256), entries_(1) {}

void SymbolStore::reserve(std::size_t names) {
    names_.reserve(names);
    entries_.reserve(names);
    rehash(std::max(slots_.size(), std::bit_ceil(names)));
}

std::size_t SymbolStore::slotOf(std::string_view text, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = hash & mask;
    for (; slots_[slot] != 0; slot = (slot + 1) & mask) {
        if (((slots_[slot] ^ hash) & ~indexMask) != 0)
            continue;
        if (const std::string_view name = names_[(slots_[slot] & indexMask) - 1].text;
            name == text || text::equalFolded(name, text))
            break;
    }
    return slot;
}

const NameRecord* SymbolStore::findName(std::string_view text) const {
    const std::uint32_t index = slots_[slotOf(text, text::foldedHash(text))] & indexMask;
    return index == 0 ? nullptr : &names_[index - 1];
}

NameRecord& SymbolStore::internName(std::string_view text) {
    const std::uint32_t hash = text::foldedHash(text);
    const std::size_t slot = slotOf(text, hash);
    if (slots_[slot] != 0)
        return names_[(slots_[slot] & indexMask) - 1];
    names_.push_back({keep(text), hash});
    slots_[slot] = slotValue(hash, names_.size() - 1);
    if (names_.size() * 2 > slots_.size())
        rehash(slots_.size() * 4);
    return names_.back();
}

void SymbolStore::rehash(std::size_t slotCount) {
    slots_.assign(slotCount, 0);
    for (std::uint32_t index = 0; index < names_.size(); ++index)
        slots_[slotOf(names_[index].text, names_[index].hash)] = slotValue(names_[index].hash, index);
}

std::string_view SymbolStore::keep(std::string_view text) {
    char* copy = static_cast<char*>(arena_.allocate(text.size() + 1, 1));
    return {copy, text.copy(copy, text.size())};
}

std::uint64_t SymbolStore::localKey(const NameRecord& name, ScopeId scope) const {
    return static_cast<std::uint64_t>(&name - names_.data()) << 32 | scope;
}

EntryId SymbolStore::firstEntry(const NameRecord& name, ScopeId scope) const {
    if (scope == 0)
        return name.first;
    const auto found = locals_.find(localKey(name, scope));
    return found == locals_.end() ? 0 : found->second;
}

EntryId SymbolStore::addEntry(NameRecord& name, std::string_view spelling, ScopeId scope) {
    EntryId& first = scope == 0 ? name.first : locals_[localKey(name, scope)];
    entries_.push_back(
        {.spelling = spelling == name.text ? name.text : keep(spelling), .next = first, .local = scope != 0});
    name.hasLocals |= scope != 0;
    return first = static_cast<EntryId>(entries_.size() - 1);
}

} // namespace isocycle
