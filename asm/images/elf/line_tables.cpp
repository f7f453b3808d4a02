#include "asm/images/elf/line_tables.hpp"

#include <algorithm>
#include <climits>
#include <dwarf.h>
#include <elfutils/libdw.h>
#include <memory>

namespace isocycle {
namespace {

void readUnitLines(Dwarf_Die& unit, LineTableBuilder& table) {
    if (dwarf_hasattr(&unit, DW_AT_stmt_list) == 0)
        return;
    Dwarf_Lines* lines = nullptr;
    Dwarf_Files* files = nullptr;
    std::size_t lineCount = 0;
    std::size_t fileCount = 0;
    if (dwarf_getsrclines(&unit, &lines, &lineCount) != 0 ||
        dwarf_getsrcfiles(&unit, &files, &fileCount) != 0)
        return table.fail(dwarf_errmsg(-1));

    Dwarf_Attribute attribute;
    const char* folder = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute));
    const auto indexOf = [&](const char* name) {
        return table.fileIndex(folder != nullptr ? folder : "", name);
    };
    std::map<const char*, std::uint32_t> indices; // libdw hands out one pointer for each file
    for (std::size_t number = 0; number < fileCount; ++number)
        if (const char* name = dwarf_filesrc(files, number, nullptr, nullptr);
            name != nullptr && std::string_view(name) != "???")
            indices[name] = indexOf(name);

    for (std::size_t number = 0; number < lineCount; ++number) {
        Dwarf_Line* row = dwarf_onesrcline(lines, number);
        Dwarf_Addr address = 0;
        int line = 0;
        bool ends = false;
        const auto file = indices.find(dwarf_linesrc(row, nullptr, nullptr));
        if (dwarf_lineaddr(row, &address) != 0 || dwarf_lineno(row, &line) != 0 ||
            dwarf_lineendsequence(row, &ends) != 0 || file == indices.end())
            continue;
        // The rows of a function that the linker dropped stay behind, at addresses from 0 up.
        if (dwarf_haspc(&unit, ends ? address - 1 : address) == 1)
            table.add({static_cast<Address>(address), file->second, ends || line < 0 ? 0U : line});
    }
}

/// Follows the stabs of one file after another.
class StabsReader {
public:
    explicit StabsReader(LineTableBuilder& table) : table_(table) {}

    void take(std::uint8_t type, std::string_view text, std::uint32_t line, Address value) {
        switch (type) {
        case Source:
            endUnit();
            if (text.empty() || text.ends_with('/')) {
                folder_ = text;
                return;
            }
            [[fallthrough]];
        case Included:
            last_.file = table_.fileIndex(folder_, text);
            hasFile_ = true;
            return;
        case Header:
        case RepeatedHeader: table_.fileIndex(folder_, text); return;
        case Function:
            if (text.empty() && inFunction_)
                table_.add({base_ + value});
            inFunction_ = !text.empty();
            base_ = inFunction_ ? value : 0;
            last_.line = 0;
            return;
        case Line:
            last_ = {base_ + value, last_.file, hasFile_ ? line : 0};
            table_.add(last_);
            return;
        default: return;
        }
    }

    /// Nothing says where an assembler file's last line ends, so it gets one instruction.
    void endUnit() {
        if (last_.line != 0)
            table_.add({last_.address + 1});
        last_.line = base_ = 0;
        inFunction_ = false;
    }

private:
    enum : std::uint8_t {
        Function = 0x24,
        Line = 0x44,
        Source = 0x64,
        Header = 0x82,
        Included = 0x84,
        RepeatedHeader = 0xC2
    };

    LineTableBuilder& table_;
    std::string_view folder_;
    LineRow last_;
    Address base_ = 0; ///< in a function, lines count from its start
    bool inFunction_ = false;
    bool hasFile_ = false;
};

} // namespace

std::uint32_t LineTableBuilder::fileIndex(std::string_view folder, std::string_view name) {
    const std::filesystem::path path = (std::filesystem::path(folder) / name).lexically_normal();
    const auto [entry, isNew] = indices_.try_emplace(path, table_.files.size());
    if (isNew)
        table_.files.push_back(path);
    return entry->second;
}

LineTable LineTableBuilder::finish() {
    std::ranges::stable_sort(table_.rows, {},
                             [](const LineRow& row) { return std::pair(row.address, row.line != 0); });
    return std::move(table_);
}

void readDwarfLines(Elf* elf, LineTableBuilder& table) {
    const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(dwarf_begin_elf(elf, DWARF_C_READ, nullptr),
                                                        &dwarf_end);
    if (!dwarf)
        return table.fail(dwarf_errmsg(-1));
    Dwarf_CU* position = nullptr;
    Dwarf_Die unit;
    int status = 0;
    while ((status = dwarf_get_units(dwarf.get(), position, &position, nullptr, nullptr, &unit, nullptr)) ==
           0)
        if (unit.addr != nullptr)
            readUnitLines(unit, table);
    if (status < 0)
        table.fail(dwarf_errmsg(-1));
}

void readStabsLines(std::string_view stabs, std::string_view strings, bool bigEndian,
                    LineTableBuilder& table) {
    constexpr std::size_t entrySize = 12;
    StabsReader reader(table);
    std::size_t unitStrings = 0;
    std::size_t nextUnitStrings = 0;
    for (; stabs.size() >= entrySize; stabs.remove_prefix(entrySize)) {
        const auto field = [&](std::size_t offset, std::size_t size) {
            std::uint32_t value = 0;
            for (std::size_t byte = 0; byte < size; ++byte)
                value = value << 8 |
                        static_cast<std::uint8_t>(stabs[offset + (bigEndian ? byte : size - 1 - byte)]);
            return value;
        };
        const std::uint8_t type = field(4, 1);
        if (type == 0) { // opens a unit, and says how many bytes of strings it has
            unitStrings = nextUnitStrings;
            nextUnitStrings += field(8, 4);
        }
        if (unitStrings + field(0, 4) >= strings.size())
            return table.fail("a stab's text lies outside its table");
        const std::string_view text = strings.substr(unitStrings + field(0, 4), PATH_MAX);
        reader.take(type, text.substr(0, text.find('\0')), field(6, 2), field(8, 4));
    }
    reader.endUnit();
}

} // namespace isocycle
