#include "targets/device_table.hpp"

#include <algorithm>
#include <charconv>

namespace isocycle::device_table {
namespace {

/// Compares the first column of the line at `line` with `key`. A tab sorts before any part of a name.
int compareKey(const char* line, std::string_view key, Case sensitivity) {
    const auto fold = [sensitivity](char c) {
        return sensitivity == Case::Ignore && c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
    };
    for (const char wanted : key) {
        if (*line == '\t')
            return -1;
        if (const int order = fold(*line++) - fold(wanted))
            return order;
    }
    return *line == '\t' ? 0 : 1;
}

} // namespace

std::optional<std::string_view> findLine(std::string_view table, std::string_view key, Case sensitivity) {
    while (!table.empty()) {
        // The line after the middle, since searching forwards is the quicker way to find a line's start.
        std::size_t start = table.find('\n', table.size() / 2) + 1;
        if (start == table.size())
            start = 0;
        const int order = compareKey(table.data() + start, key, sensitivity);
        if (order > 0) {
            table = table.substr(0, start);
            continue;
        }
        const std::size_t end = table.find('\n', start);
        if (order == 0)
            return table.substr(start, end - start);
        table.remove_prefix(end + 1);
    }
    return std::nullopt;
}

std::string_view Fields::next(char separator) {
    const std::string_view field = rest_.substr(0, rest_.find(separator));
    rest_.remove_prefix(std::min(field.size() + 1, rest_.size()));
    return field;
}

std::uint32_t Fields::number() {
    std::uint32_t value = 0;
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value, 16).ptr;
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    if (!rest_.empty()) {
        separator_ = rest_.front();
        rest_.remove_prefix(1);
    }
    return value;
}

AddressRange Fields::range() {
    const Address begin = number();
    return {begin, number()};
}

std::optional<PartRow> findPart(std::string_view name) {
    const auto line = findLine(text("parts"), name, Case::Ignore);
    if (!line)
        return std::nullopt;
    PartRow row;
    Fields columns(*line);
    for (std::string_view* column :
         {&row.name, &row.family, &row.core, &row.features, &row.numbers, &row.regions, &row.ports,
          &row.memoryMap, &row.configBytes, &row.nameTable, &row.groups})
        *column = columns.next('\t');
    return row;
}

Fields sharedRow(std::string_view key) {
    Fields row(findLine(text("shared"), key, Case::Exact).value_or(""));
    row.next('\t');
    return row;
}

} // namespace isocycle::device_table
