#include "asm/images/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace isocycle {
namespace {

/// By record type; S4 is reserved.
constexpr std::array<std::size_t, 10> addressBytes{2, 2, 3, 4, 0, 2, 3, 4, 3, 2};

void appendSRecord(std::string& text, int type, Address address, records::Bytes data) {
    const std::size_t width = addressBytes[type];
    std::array<std::uint8_t, 5> head{static_cast<std::uint8_t>(width + data.size() + 1)};
    for (std::size_t i = 0; i < width; ++i)
        head[width - i] = address >> 8 * i;
    const std::array mark{'S', static_cast<char>('0' + type)};
    records::append(text, {mark.data(), mark.size()}, records::Bytes(head).first(width + 1), data, 0xFF);
}

class SRecordReader {
public:
    bool operator()(std::string_view line, ImageFile& file) {
        const int type = typeOf(line);
        const std::vector<std::uint8_t> bytes = records::decode(line.substr(2), 1, 0xFF);
        const std::size_t width = addressBytes[type];
        if (bytes.size() < width + 2)
            throw records::Fault{fmt::format("the record is too short for its {}-byte address", width)};
        const Address address = records::bigEndian(records::Bytes(bytes).subspan(1, width));

        if (type >= 1 && type <= 3) {
            records::store(file.image, address,
                           records::Bytes(bytes).subspan(1 + width, bytes[0] - width - 1));
            ++dataRecords_;
        } else if ((type == 5 || type == 6) && address != dataRecords_) {
            throw records::Fault{
                fmt::format("the file must hold {} data records, but has {}", address, dataRecords_)};
        } else if (type >= 7 && address != 0) { // assemblers write 0 where the source names no entry
            file.entry = address;
        }
        return type >= 7;
    }

private:
    static int typeOf(std::string_view line) {
        if (line.size() < 2 || (line[0] != 'S' && line[0] != 's') || line[1] < '0' || line[1] > '9')
            throw records::Fault{"this is not an S-record: it must start with 'S' and a digit"};
        if (line[1] == '4')
            throw records::Fault{"there is no record type S4"};
        return line[1] - '0';
    }

    std::size_t dataRecords_ = 0;
};

} // namespace

std::string writeSRecords(const Image& image, std::optional<Address> entry) {
    Address highest = entry.value_or(0);
    if (!image.empty()) {
        const auto& [begin, bytes] = *image.segments().rbegin();
        highest = std::max<Address>(highest, begin + bytes.size() - 1);
    }
    const int dataType = highest <= 0xFFFF ? 1 : highest <= 0xFFFFFF ? 2 : 3;

    std::string text;
    records::forEachRow(
        image, 32, [&](Address address, records::Bytes row) { appendSRecord(text, dataType, address, row); });
    appendSRecord(text, 10 - dataType, entry.value_or(0), {});
    return text;
}

ImageFile readSRecords(std::string_view text) {
    return records::readLines(text, "closing S7, S8 or S9 record", SRecordReader{});
}

} // namespace isocycle
