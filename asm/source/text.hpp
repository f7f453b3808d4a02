// ASCII text helpers that depend on no locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace isocycle::text {

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}
constexpr bool isWordCharacter(char c) {
    return isLetter(c) || isDigit(c) || c == '_';
}
constexpr bool isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}
constexpr char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
}

inline std::string lower(std::string_view word) {
    std::string result(word);
    for (char& c : result)
        c = lower(c);
    return result;
}

constexpr bool equalFolded(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return lower(x) == lower(y); });
}

/// Equal for words that differ only by case.
constexpr std::uint32_t foldedHash(std::string_view word) {
    std::uint32_t hash = 2166136261U;
    for (const char c : word)
        hash = (hash ^ static_cast<std::uint8_t>(c | 0x20)) * 16777619U;
    return hash ^ hash >> 15;
}

constexpr std::string_view trimLeft(std::string_view view) {
    while (!view.empty() && isBlank(view.front()))
        view.remove_prefix(1);
    return view;
}

constexpr std::string_view trim(std::string_view view) {
    while (!view.empty() && isBlank(view.back()))
        view.remove_suffix(1);
    return trimLeft(view);
}

/// The letters, digits and underscores that start `view`.
constexpr std::string_view leadingWord(std::string_view view) {
    std::size_t length = 0;
    while (length < view.size() && isWordCharacter(view[length]))
        ++length;
    return view.substr(0, length);
}

/// From the start of `first` to the end of `last`, which lie in the same text.
constexpr std::string_view spanning(std::string_view first, std::string_view last) {
    return {first.data(), static_cast<std::size_t>(last.data() + last.size() - first.data())};
}

/// Removes `c`, and the blanks before it, if it comes next.
constexpr bool take(std::string_view& view, char c) {
    const std::string_view rest = trimLeft(view);
    if (rest.empty() || rest.front() != c)
        return false;
    view = rest.substr(1);
    return true;
}

} // namespace isocycle::text
