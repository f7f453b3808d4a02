// What a linked ELF file for the AVR or the 68HC11 holds, as plain data.
#pragma once

#include "asm/images/image.hpp"

#include <filesystem>
#include <string>

namespace isocycle {

// GNU tools give each of an AVR's memories a stretch of one address space. Fuses and locks come last.
inline constexpr Address avrDataBase = 0x800000;
inline constexpr Address avrEepromBase = 0x810000;
inline constexpr Address avrEepromEnd = 0x820000;
inline constexpr Address avrSettingsEnd = 0x860000;

struct ElfSymbol {
    enum class Kind : std::uint8_t { Function, Label, Object, Absolute };
    std::string name; ///< as the linker knows it
    Address value = 0;
    Address size = 0;
    Kind kind = Kind::Label;
    bool inCode = false; ///< its section is executable
    bool global = false;
    bool weak = false;
};

/// The code from `address` up to the next row's comes from this line.
struct LineRow {
    Address address = 0;
    std::uint32_t file = 0; ///< index into LineTable::files
    std::uint32_t line = 0; ///< 0: from no line
};

struct LineTable {
    /// Also those that gave no code, such as headers.
    std::vector<std::filesystem::path> files;
    /// By address. Where several share one, a function's own line is the first, and the code's the last.
    std::vector<LineRow> rows;
    std::string fault; ///< why the table is incomplete
};

struct ElfFile {
    Family family = Family::Avr;
    std::string device; ///< empty unless the file names it
    bool fromAvrGcc = false;
    Address entry = 0;
    Image loaded;      ///< what a programmer writes, at the file's addresses
    Image initialData; ///< by data address
    std::vector<ElfSymbol> symbols;
    LineTable lines;
};

/// Throws ImageFault.
ElfFile readElf(const std::filesystem::path& path);

} // namespace isocycle
