#include "cli/depfile.hpp"

namespace isocycle::cli {
namespace {

std::string escapedForMake(const std::filesystem::path& path) {
    std::string name;
    for (const char letter : path.native()) {
        if (letter == ' ' || letter == '\t' || letter == '#' || letter == ':')
            name += '\\';
        else if (letter == '$')
            name += '$';
        name += letter;
    }
    return name;
}

} // namespace

std::string dependencyRules(std::span<const std::filesystem::path> targets,
                            std::span<const std::filesystem::path> inputs) {
    std::string rule;
    for (const std::filesystem::path& target : targets)
        rule += (rule.empty() ? "" : " ") + escapedForMake(target);
    rule += ':';
    std::string emptyRules;
    for (const std::filesystem::path& input : inputs) {
        rule += " \\\n  " + escapedForMake(input);
        emptyRules += '\n' + escapedForMake(input) + ":\n";
    }
    return rule + '\n' + emptyRules;
}

} // namespace isocycle::cli
