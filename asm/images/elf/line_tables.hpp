// Reads which line each piece of code comes from: DWARF, and the stabs that older avr-gcc makes for a plain
// -g.
#pragma once

#include "asm/images/elf/elf_file.hpp"

#include <string_view>

struct Elf;

namespace isocycle {

class LineTableBuilder {
public:
    /// `name` may be relative to `folder`.
    std::uint32_t fileIndex(std::string_view folder, std::string_view name);
    void add(const LineRow& row) { table_.rows.push_back(row); }
    void fail(std::string reason) { table_.fault = std::move(reason); }
    LineTable finish();

private:
    LineTable table_;
    std::map<std::filesystem::path, std::uint32_t> indices_;
};

void readDwarfLines(Elf* elf, LineTableBuilder& table);
void readStabsLines(std::string_view stabs, std::string_view strings, bool bigEndian,
                    LineTableBuilder& table);

} // namespace isocycle
