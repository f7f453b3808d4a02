#include "asm/source/encoding.hpp"

#include "asm/source/sources.hpp"

#include <algorithm>
#include <array>

namespace isocycle {
namespace {

void appendUtf8(std::string& text, char32_t code) {
    const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead[trailing] | code >> (6 * trailing));
    for (int rest = trailing - 1; rest >= 0; --rest)
        text += static_cast<char>(0x80 | (code >> (6 * rest) & 0x3F));
}

/// The length of the well-formed UTF-8 character that starts `bytes`, or 0.
std::size_t utf8Length(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    if (lead < 0x80)
        return 1;
    const std::size_t length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
    if (length == 0 || bytes.size() < length)
        return 0;
    char32_t code = lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

char32_t fromWindows1252(unsigned char byte) {
    constexpr std::array<char16_t, 32> punctuation{
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte < 0xA0 ? punctuation[byte - 0x80] : byte;
}

/// If the text is UTF-16: which byte of each pair is the high one.
std::optional<std::size_t> utf16HighByte(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE"))
        return 1;
    if (bytes.starts_with("\xFE\xFF"))
        return 0;
    // With no mark, source text still gives itself away: its blanks and punctuation have one zero byte.
    const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 2048);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < pairs * 2; ++i)
        zeros[i % 2] += bytes[i] == 0 && bytes[i ^ 1] != 0 ? 1 : 0;
    for (const std::size_t high : {0, 1})
        if (zeros[high] * 4 > pairs && zeros[high] > zeros[1 - high] * 8)
            return high;
    return std::nullopt;
}

std::string fromUtf16(std::string_view bytes, std::size_t high) {
    const auto unit = [&](std::size_t at) -> char32_t {
        return static_cast<unsigned char>(bytes[at + high]) << 8 |
               static_cast<unsigned char>(bytes[at + 1 - high]);
    };
    std::string text;
    text.reserve(bytes.size() / 2);
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        } else if ((code & 0xF800) == 0xD800) {
            code = 0xFFFD;
        }
        appendUtf8(text, code);
    }
    return text;
}

void unifyLineEnds(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos)
        return;
    for (std::size_t at = kept; at < text.size(); ++at) {
        if (text[at] != '\r')
            text[kept++] = text[at];
        else if (text[at + 1] != '\n')
            text[kept++] = '\n';
    }
    text.resize(kept);
}

} // namespace

std::string normalizeText(std::string bytes) {
    if (const auto high = utf16HighByte(bytes))
        bytes = fromUtf16(bytes, *high);
    if (bytes.starts_with("\xEF\xBB\xBF"))
        bytes.erase(0, 3);
    bytes.resize(std::min(bytes.size(), bytes.find('\x1A')));
    bytes.resize(bytes.find_last_not_of('\0') + 1); // old systems padded files to whole sectors
    unifyLineEnds(bytes);
    if (!bytes.empty() && bytes.back() != '\n')
        bytes += '\n';
    return bytes;
}

std::string toUtf8(std::string_view bytes) {
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const std::size_t length = utf8Length(bytes);
        if (length == 0)
            appendUtf8(text, fromWindows1252(static_cast<unsigned char>(bytes[0])));
        else
            text.append(bytes.substr(0, length));
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

} // namespace isocycle
