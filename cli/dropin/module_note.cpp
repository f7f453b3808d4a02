#include "cli/dropin/module_note.hpp"

#include "asm/source/text.hpp"
#include "cli/depfile.hpp"
#include "cli/options.hpp"
#include "cli/output_files.hpp"

#include <fmt/format.h>
#include <utility>

namespace isocycle::cli {
namespace {

constexpr std::string_view noteHeading = "isocycle module note 1";

std::string noteOf(const AssembleOptions& options) {
    std::string note = fmt::format("{}\n", noteHeading);
    const auto add = [&note](std::string_view key, const auto& value) {
        note += fmt::format("{} {}\n", key, value);
    };
    add("source", std::filesystem::absolute(options.inputs.front()).string());
    for (const std::filesystem::path& folder : options.includePaths)
        add("include", std::filesystem::absolute(folder).string());
    for (const auto& [name, value] : options.defines)
        add("define", fmt::format("{}={}", name, value));
    if (options.device)
        add("device", *options.device);
    // These change what a source means, so every module states them and all must agree.
    add("mode",
        fmt::format("radix={} extended={:d} case={:d} pack={:d}", options.radix.value_or(0),
                    options.extendedInstructions, options.caseSensitive.value_or(true), options.packEeprom));
    return note;
}

/// Gathers the settings of all the modules.
class NoteReader {
public:
    explicit NoteReader(AssembleOptions& options) : options_(options) {}

    void read(const std::filesystem::path& path) {
        std::string error;
        const std::optional<FileId> id = files_.open(path, error);
        if (!id)
            throw CallError(fmt::format("cannot read '{}': {}", path.string(), error));
        const SourceFile& note = files_.file(*id);
        if (note.line(1) != noteHeading)
            throw CallError(
                fmt::format("'{}' was not made by `isocycle gpasm -c`; make it again", path.string()));
        std::string shared;
        for (std::uint32_t number = 2; !note.line(number).empty(); ++number) {
            const std::string_view line = note.line(number);
            const std::string_view key = text::leadingWord(line);
            take(key, text::trimLeft(line.substr(key.size())));
            if (key == "define" || key == "mode")
                shared += line;
        }
        if (!first_)
            first_ = {path, shared};
        if (first_->second != shared)
            throw CallError(
                fmt::format("'{}' and '{}' were made with different -D, -r, -y or -i flags, but all "
                            "modules are assembled with the same",
                            first_->first.string(), path.string()));
    }

private:
    void take(std::string_view key, std::string_view value) {
        if (key == "source")
            options_.inputs.emplace_back(value);
        else if (key == "include")
            options_.includePaths.emplace_back(value);
        else if (key == "device")
            takeDevice(value);
        else if (key == "define" && !first_)
            options_.defines.emplace_back(value.substr(0, value.find('=')),
                                          value.substr(value.find('=') + 1));
        else if (key == "mode")
            takeMode(value);
    }

    void takeDevice(std::string_view name) {
        const auto vendorName = [](std::string_view spelling) {
            const std::optional<Device> device = findDevice(spelling);
            return device ? device->name : std::string(spelling);
        };
        if (options_.device && vendorName(*options_.device) != vendorName(name))
            throw CallError(
                fmt::format("the modules are for different devices, {} and {}", *options_.device, name));
        options_.device = name;
    }

    void takeMode(std::string_view mode) {
        const auto setting = [mode](std::string_view key) {
            const std::size_t at = mode.find(key);
            return at == std::string_view::npos
                       ? 0
                       : parseInteger(text::leadingWord(mode.substr(at + key.size())), 0, 16);
        };
        if (const std::int64_t radix = setting("radix="); radix >= 2)
            options_.radix = static_cast<int>(radix);
        options_.extendedInstructions = setting("extended=") != 0;
        options_.caseSensitive = setting("case=") != 0;
        options_.packEeprom = setting("pack=") != 0;
    }

    AssembleOptions& options_;
    Sources files_;
    std::optional<std::pair<std::filesystem::path, std::string>> first_; ///< and what all must share with it
};

} // namespace

void writeModuleNote(const InputOptions& input, const std::filesystem::path& path,
                     const std::optional<std::filesystem::path>& depfile) {
    const std::filesystem::path& source = input.assemble.inputs.front();
    if (std::string error; !Sources().open(source, error))
        throw CallError(fmt::format("cannot read '{}': {}", source.string(), error));
    OutputFiles files({source});
    if (depfile)
        files.write(*depfile, dependencyRules({&path, 1}, filesRead(input, loadProgram(input))));
    files.write(path, noteOf(input.assemble));
}

void readModuleNotes(AssembleOptions& options) {
    NoteReader reader(options);
    for (const std::filesystem::path& path : std::exchange(options.inputs, {})) {
        if (text::equalFolded(path.extension().native(), ".lkr"))
            options.linkerScript = path;
        else
            reader.read(path);
    }
    if (options.inputs.empty())
        throw CallError("no module is named");
}

} // namespace isocycle::cli
