// Reads the tables of share/devices, which are part of the program. docs/devices.md has their format.
//
// Each table is sorted by its first column and searched where it lies, so nothing is parsed or
// indexed at start-up, and a look-up touches only a few lines. Every view stays valid forever.
#pragma once

#include "targets/device.hpp"

#include <optional>
#include <string_view>

namespace isocycle::device_table {

/// The whole of share/devices/NAME.tsv.
std::string_view text(std::string_view name);

enum class Case : bool { Exact, Ignore };

/// The line whose first column is `key`, without its line end.
std::optional<std::string_view> findLine(std::string_view table, std::string_view key, Case sensitivity);

/// Takes a line, or a piece of one, apart from left to right.
class Fields {
public:
    explicit Fields(std::string_view line) : rest_(line) {}

    explicit operator bool() const { return !rest_.empty(); }
    /// The text up to the next `separator`, which is dropped.
    std::string_view next(char separator);
    /// A hexadecimal number. The character after it is dropped.
    std::uint32_t number();
    AddressRange range();
    /// The character that ended the last number.
    char separator() const { return separator_; }

private:
    std::string_view rest_;
    char separator_ = 0;
};

/// The columns of parts.tsv.
struct PartRow {
    std::string_view name, family, core, features, numbers, regions, ports, memoryMap, configBytes, nameTable,
        groups;
};

std::optional<PartRow> findPart(std::string_view name);
/// A row of shared.tsv.
Fields sharedRow(std::string_view key);

} // namespace isocycle::device_table

/// A part's share of a table of names.
struct isocycle::Device::Names {
    std::string_view table;
    std::string_view groups; ///< the groups that the part is in: four to a hexadecimal digit, lowest first
};
