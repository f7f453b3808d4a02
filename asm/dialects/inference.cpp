// A device that the source names decides. Failing that, each line votes for the dialects that know its
// operation.
#include "asm/dialects/dialects.hpp"
#include "asm/source/include_finder.hpp"
#include "asm/source/text.hpp"
#include "targets/cpu.hpp"

namespace isocycle {
namespace {

constexpr std::size_t linesOfEvidence = 2000; // in each file
constexpr std::size_t filesOfEvidence = 16;

/// Removes and returns the next word, with a `.` or `#` that starts it.
std::string_view takeEvidenceWord(std::string_view& line) {
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t:=,")));
    const std::size_t mark = line.starts_with('.') || line.starts_with('#') ? 1 : 0;
    const std::string_view word = line.substr(0, mark + text::leadingWord(line.substr(mark)).size());
    line.remove_prefix(word.size());
    return word;
}

class Inference {
public:
    Inference(Sources& sources, std::span<const FileId> inputs, const AssembleOptions& options)
        : sources_(sources), finder_(sources, options.includePaths, options.inputs.front()),
          files_(inputs.begin(), inputs.end()) {
        for (const std::string& name : options.preIncludes)
            follow(name, 0);
    }

    const DialectEntry* decide() {
        for (std::size_t i = 0; i < files_.size() && !named_; ++i)
            forEachLine(files_[i], [&](std::string_view line) { seekDevice(line, files_[i]); });
        return named_ ? dialectOf(*named_) : countVotes();
    }

private:
    template <class Visit>
    void forEachLine(FileId id, Visit visit) const {
        const SourceFile& file = sources_.file(id);
        std::size_t seen = 0;
        for (std::uint32_t number = 1; number <= file.lineStarts.size() && seen < linesOfEvidence && !named_;
             ++number)
            if (const std::string_view line = file.line(number);
                !text::trim(line.substr(0, line.find_first_of(";*"))).empty()) {
                visit(line.substr(0, line.find(';')));
                ++seen;
            }
    }

    void follow(std::string_view name, FileId includer) {
        if (const auto device = deviceForInclude(IncludeFinder::baseName(name)))
            named_ = device->family;
        else if (const auto file =
                     files_.size() < filesOfEvidence ? finder_.find(name, includer).file : std::nullopt)
            if (std::find(files_.begin(), files_.end(), *file) == files_.end())
                files_.push_back(*file);
    }

    void seekDevice(std::string_view line, FileId file) {
        std::string_view word = takeEvidenceWord(line);
        word.remove_prefix(word.starts_with('.') || word.starts_with('#') ? 1 : 0);
        if (text::equalFolded(word, "include")) {
            line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t\"'<")));
            follow(text::trim(line.substr(0, line.find_first_of("\"'>"))), file);
        } else if (text::equalFolded(word, "device") || text::equalFolded(word, "processor") ||
                   text::equalFolded(word, "list") || text::equalFolded(word, "pragma")) {
            while (!named_ && !(word = takeEvidenceWord(line)).empty())
                if (const auto device = word.size() > 3 ? findDevice(word) : std::nullopt)
                    named_ = device->family;
        }
    }

    int votesFor(const DialectEntry& entry) const {
        std::vector<std::string_view> mnemonics = cpuOf(entry.family).mnemonics(defaultDevice(entry.family));
        std::sort(mnemonics.begin(), mnemonics.end());
        const auto weigh = [&](std::string_view token) {
            const std::string word = text::lower(token);
            if (!word.empty() && entry.tellingWords.find(' ' + word + ' ') != std::string_view::npos)
                return 2;
            return std::binary_search(mnemonics.begin(), mnemonics.end(), word) ? 1 : 0;
        };
        int votes = 0;
        for (const FileId file : files_)
            forEachLine(file, [&](std::string_view line) {
                const bool indented = text::isBlank(line.front());
                const int first = weigh(takeEvidenceWord(line));
                const bool mayBeLabel = line.starts_with(':') || (!indented && first == 0);
                votes += mayBeLabel ? weigh(takeEvidenceWord(line)) : first;
                // Of the three, only the HC11 writes a value as `#5`, and only the AVR has an `r16`.
                const std::string_view operand = takeEvidenceWord(line);
                const bool isRegister =
                    operand.size() > 1 && text::lower(operand[0]) == 'r' && text::isDigit(operand[1]);
                votes += entry.family == Family::Hc11 ? operand.starts_with('#')
                                                      : entry.family == Family::Avr && isRegister;
            });
        return votes;
    }

    const DialectEntry* countVotes() const {
        const DialectEntry* winner = nullptr;
        int most = 0;
        for (const DialectEntry* entry : dialects()) {
            const int votes = votesFor(*entry);
            winner = votes > most ? entry : votes == most ? nullptr : winner;
            most = std::max(most, votes);
        }
        return winner;
    }

    Sources& sources_;
    IncludeFinder finder_;
    std::vector<FileId> files_;
    std::optional<Family> named_;
};

} // namespace

const DialectEntry* inferDialect(Sources& sources, std::span<const FileId> inputs,
                                 const AssembleOptions& options) {
    return Inference(sources, inputs, options).decide();
}

} // namespace isocycle
