#include "asm/dialects/pic18/linker/script.hpp"

#include "asm/source/text.hpp"
#include "targets/pic18/core.hpp"
#include "targets/pic18/devices.hpp"

#include <fmt/core.h>

#include <charconv>

namespace isocycle::pic18 {
namespace {

constexpr int scriptIncludeLimit = 64;
constexpr std::int64_t highestAddress = 0xFFFFFF;

struct ScriptFault {
    std::string message;
};

using Words = std::vector<std::string_view>;

/// An equals sign only separates, as a blank does.
Words wordsOf(std::string_view line) {
    line = line.substr(0, std::min(line.find("//"), line.find(';')));
    Words words;
    for (std::size_t at = 0; (at = line.find_first_not_of(" \t=", at)) != std::string_view::npos;) {
        words.push_back(line.substr(at, line.find_first_of(" \t=", at) - at));
        at += words.back().size();
    }
    return words;
}

std::optional<std::string_view> argument(const Words& words, std::string_view key) {
    for (std::size_t i = 1; i + 1 < words.size(); i += text::equalFolded(words[i], "protected") ? 1 : 2)
        if (text::equalFolded(words[i], key))
            return words[i + 1];
    return std::nullopt;
}

std::string_view requiredArgument(const Words& words, std::string_view key) {
    if (const auto value = argument(words, key))
        return *value;
    throw ScriptFault{fmt::format("{} needs {}=", words[0], key)};
}

class ScriptReader {
public:
    ScriptReader(const Device& device, Sources& sources, Messages& messages)
        : sources_(sources), messages_(messages) {
        if ((device.features & ExtendedSetOn) != 0)
            defines_["_EXTENDEDMODE"] = 1;
    }

    LinkerScript read(const std::filesystem::path& path) {
        guarded([&] { readFile(path); });
        if (!conditions_.empty())
            report(Severity::Error, "an #IFDEF has no #FI");
        return std::move(script_);
    }

private:
    void report(Severity severity, std::string message) {
        messages_.report(severity, "linker-script", place_, std::move(message));
        script_.faulty = script_.faulty || severity == Severity::Error;
    }

    template <typename Step>
    void guarded(const Step& step) {
        try {
            step();
        } catch (ScriptFault& fault) {
            report(Severity::Error, std::move(fault.message));
        }
    }

    void readFile(const std::filesystem::path& path) {
        if (++filesRead_ > scriptIncludeLimit)
            throw ScriptFault{fmt::format("a script may include at most {} files", scriptIncludeLimit)};
        std::string error;
        const auto id = sources_.open(path, error);
        if (!id)
            throw ScriptFault{fmt::format("cannot read the linker script {}: {}", path.string(), error)};
        const SourceFile& file = sources_.file(*id);
        for (std::uint32_t line = 1; line <= file.lineStarts.size(); ++line) {
            const Words words = wordsOf(file.line(line));
            if (words.empty())
                continue;
            place_ = {*id, line};
            guarded([&] { readLine(words, path.parent_path()); });
        }
    }

    void readLine(const Words& words, const std::filesystem::path& folder) {
        const std::string command = text::lower(words[0]);
        if (readCondition(command, words) || std::count(conditions_.begin(), conditions_.end(), false) > 0)
            return;
        if (command == "codepage")
            addArea(Area::Kind::CodePage, words);
        else if (command == "databank")
            addArea(Area::Kind::DataBank, words);
        else if (command == "accessbank")
            addArea(Area::Kind::AccessBank, words);
        else if (command == "sharebank")
            addArea(Area::Kind::ShareBank, words);
        else if (command == "section")
            assign(requiredArgument(words, "NAME"), words);
        else if (command == "stack")
            addStack(words);
        else if (command == "#define")
            define(words);
        else if (command == "include" && words.size() == 2)
            readFile(folder / words[1]);
        else if (command == "error")
            throw ScriptFault{std::string(text::spanning(words.front(), words.back()))};
        else if (command == "files")
            report(Severity::Warning,
                   "object files and libraries are not linked; name their sources instead");
        else if (command != "libpath" && command != "lkrpath")
            throw ScriptFault{fmt::format("'{}' is not a linker script command", words[0])};
    }

    bool readCondition(std::string_view command, const Words& words) {
        if (command == "#ifdef") {
            conditions_.push_back(defines_.contains(words.back()));
            return true;
        }
        if (command != "#else" && command != "#fi")
            return false;
        if (conditions_.empty())
            throw ScriptFault{fmt::format("{} has no #IFDEF", words[0])};
        if (command == "#else")
            conditions_.back().flip();
        else
            conditions_.pop_back();
        return true;
    }

    std::int64_t number(std::string_view word) const {
        if (const auto defined = defines_.find(word); defined != defines_.end())
            return defined->second;
        const bool hex = text::equalFolded(word.substr(0, 2), "0x");
        const char* const end = word.data() + word.size();
        std::int64_t value = 0;
        const auto result = std::from_chars(word.data() + (hex ? 2 : 0), end, value, hex ? 16 : 10);
        if (result.ec != std::errc{} || result.ptr != end || value < 0 || value > highestAddress)
            throw ScriptFault{fmt::format("'{}' is not a number from 0 to 0x{:X}", word, highestAddress)};
        return value;
    }

    /// `#DEFINE name value`, or `#DEFINE name a + b` with one of the four operators.
    void define(const Words& words) {
        if (words.size() != 3 && words.size() != 5)
            throw ScriptFault{"#DEFINE takes a name and a number, or two numbers with + - * or / between"};
        std::int64_t value = number(words[2]);
        if (words.size() == 5) {
            const std::int64_t right = number(words[4]);
            value = words[3] == "+"                 ? value + right
                    : words[3] == "-"               ? value - right
                    : words[3] == "*"               ? value * right
                    : words[3] == "/" && right != 0 ? value / right
                                                    : -1;
        }
        if (value < 0 || value > highestAddress)
            throw ScriptFault{fmt::format("{} has no value from 0 to 0x{:X}", words[1], highestAddress)};
        defines_[std::string(words[1])] = value;
    }

    void addArea(Area::Kind kind, const Words& words) {
        Area area{std::string(requiredArgument(words, "NAME")), kind};
        area.range.begin = number(requiredArgument(words, "START"));
        area.range.end = number(requiredArgument(words, "END")) + 1;
        if (area.range.end <= area.range.begin)
            throw ScriptFault{fmt::format("{} ends before it starts", area.name)};
        area.isProtected = std::any_of(words.begin(), words.end(), [](std::string_view word) {
            return text::equalFolded(word, "protected");
        });
        if (const auto fill = argument(words, "FILL"))
            area.fill = number(*fill);
        script_.areas.push_back(std::move(area));
    }

    void assign(std::string_view section, const Words& words) {
        const auto rom = argument(words, "ROM");
        const std::string_view name = rom ? *rom : requiredArgument(words, "RAM");
        if (std::none_of(script_.areas.begin(), script_.areas.end(),
                         [&](const Area& area) { return area.name == name; }))
            throw ScriptFault{fmt::format("no memory area above is named '{}'", name)};
        script_.assignments[std::string(section)] = name;
    }

    void addStack(const Words& words) {
        script_.stackSize = number(requiredArgument(words, "SIZE"));
        if (argument(words, "RAM"))
            assign(".stack", words);
    }

    Sources& sources_;
    Messages& messages_;
    LinkerScript script_;
    std::map<std::string, std::int64_t, std::less<>> defines_;
    std::vector<bool> conditions_;
    SourcePlace place_;
    int filesRead_ = 0;
};

} // namespace

LinkerScript defaultScript(const Device& device) {
    LinkerScript script;
    script.areas.push_back({"page", Area::Kind::CodePage, {0, device.codeSize}});
    const bool extended = (device.features & ExtendedSetOn) != 0;
    for (const RamBank& bank : memoryMap(device).banks)
        script.areas.push_back({std::string(bank.name),
                                bank.access && !extended ? Area::Kind::AccessBank : Area::Kind::DataBank,
                                bank.range});
    return script;
}

LinkerScript readLinkerScript(const std::filesystem::path& path, const Device& device, Sources& sources,
                              Messages& messages) {
    return ScriptReader(device, sources, messages).read(path);
}

} // namespace isocycle::pic18
