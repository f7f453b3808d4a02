#include "cli/lsp/words.hpp"

#include "asm/source/text.hpp"

namespace isocycle::lsp {

std::vector<Word> wordsOf(std::string_view line) {
    std::vector<Word> words;
    for (std::size_t begin = 0; begin < line.size(); ++begin) {
        std::size_t end = begin;
        while (end < line.size() && text::isWordCharacter(line[end]))
            ++end;
        const bool number = text::isDigit(line[begin]) || (begin > 0 && line[begin - 1] == '$');
        if (end > begin && !number)
            words.push_back({line.substr(begin, end - begin), begin});
        begin = end;
    }
    return words;
}

std::optional<Word> wordAt(std::string_view line, std::size_t byte) {
    for (const Word& word : wordsOf(line))
        if (word.touches(byte))
            return word;
    return std::nullopt;
}

std::optional<Word> findName(std::string_view line, std::string_view name, std::size_t from) {
    const auto inWord = [&](std::size_t at) { return at < line.size() && text::isWordCharacter(line[at]); };
    for (std::size_t at = from; !name.empty() && at + name.size() <= line.size(); ++at) {
        const std::string_view candidate = line.substr(at, name.size());
        if (text::equalFolded(candidate, name) && (at == 0 || !inWord(at - 1)) && !inWord(at + name.size()))
            return Word{candidate, at};
    }
    return std::nullopt;
}

std::size_t commentStart(std::string_view line) {
    if (text::trim(line).starts_with('*'))
        return line.find('*');
    bool quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const std::string_view rest = line.substr(at);
        if (rest.starts_with('"'))
            quoted = !quoted;
        else if (!quoted && rest.starts_with("';'"))
            at += 2;
        else if (!quoted && (rest.starts_with(';') || rest.starts_with("//")))
            return at;
    }
    return line.size();
}

std::optional<std::string> includedName(std::string_view line) {
    const std::string code = text::lower(line.substr(0, commentStart(line)));
    const auto directive = findName(code, "include");
    if (!directive)
        return std::nullopt;
    std::string_view path = text::trim(std::string_view(code).substr(directive->end()));
    if (path.find_first_of("\"'<") == 0)
        path = path.substr(1, path.find_first_of("\"'>", 1) - 1);
    else
        path = path.substr(0, path.find_first_of(" \t"));
    path.remove_prefix(path.find_last_of("/\\") + 1);
    return path.empty() ? std::nullopt : std::optional<std::string>(path);
}

std::vector<std::string> includedNames(std::string_view source) {
    std::vector<std::string> names;
    // Jumping from one candidate to the next keeps this far cheaper than assembling the source.
    for (const std::string_view spelling : {"nclude", "NCLUDE"}) {
        for (auto at = source.find(spelling); at != std::string_view::npos; at = source.find(spelling, at)) {
            const std::size_t begin = source.find_last_of("\r\n", at) + 1;
            at = std::min(source.find_first_of("\r\n", at), source.size());
            if (auto name = includedName(source.substr(begin, at - begin)))
                names.push_back(std::move(*name));
        }
    }
    return names;
}

} // namespace isocycle::lsp
