#include "cli/project.hpp"

#include "cli/input_settings.hpp"
#include "cli/options.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <set>

namespace isocycle::cli {
namespace {

using ProjectJson = nlohmann::ordered_json;

class ProjectReader {
public:
    ProjectReader(Project& project, FileId file)
        : project_(project), file_(file), text_(project.sources.file(file).text) {}

    void read(const Variant& defaults) {
        const std::optional<ProjectJson> root = parse();
        if (!root)
            return;
        if (!root->is_object())
            return fail(0, 1, "the project file must hold one JSON object");
        readLevel(*root, 0, defaults, Level::Project, {});
    }

private:
    enum class Level : std::uint8_t { Project, Program, Variant };

    /// A JSON object, and the offset in the text from which its keys are to be sought.
    struct Group {
        const ProjectJson* members = nullptr;
        std::size_t offset = 0;
    };

    std::optional<ProjectJson> parse() {
        std::vector<std::set<std::string>> openObjects;
        const auto watch = [&](int depth, ProjectJson::parse_event_t event, const ProjectJson& parsed) {
            constexpr int deepest = 16;
            if (depth > deepest)
                throw CallError(fmt::format("the project file nests deeper than {} levels", deepest));
            if (event == ProjectJson::parse_event_t::object_start)
                openObjects.emplace_back();
            else if (event == ProjectJson::parse_event_t::object_end)
                openObjects.pop_back();
            else if (event == ProjectJson::parse_event_t::key &&
                     !openObjects.back().insert(parsed.get<std::string>()).second)
                throw CallError(fmt::format("{} stands twice in one object", parsed.dump()));
            return true;
        };
        try {
            return ProjectJson::parse(toUtf8(text_), watch, true, true);
        } catch (const ProjectJson::parse_error& error) {
            const std::string_view what = error.what();
            fail(error.byte - 1, 1, fmt::format("not valid JSON: {:.200}", what.substr(what.find(": ") + 2)));
        } catch (const std::exception& error) {
            fail(0, 1, error.what());
        }
        return std::nullopt;
    }

    /// Each level starts from the settings of the one around it. A program inherits the project's variants.
    void readLevel(const ProjectJson& object, std::size_t offset, Variant variant, Level level,
                   Group variants) {
        Group programs;
        for (const auto& [key, value] : object.items()) {
            const std::size_t at = offsetOf(key, offset);
            try {
                if (key == "programs" && level == Level::Project)
                    programs = {&groupOf(value), at};
                else if (key == "variants" && level != Level::Variant)
                    variants = {&groupOf(value), at};
                else if (level != Level::Project || !readHeaderKey(key, value))
                    readSetting(key, value, variant);
            } catch (const CallError& error) {
                fail(at, key.size() + 2, fmt::format("\"{}\": {}", key, error.what()));
            }
        }
        if (programs.members != nullptr)
            readMembers(programs, variant, Level::Program, variants);
        else if (variants.members != nullptr)
            readMembers(variants, variant, Level::Variant, {});
        else if (!variant.input.assemble.inputs.empty())
            project_.variants.push_back(std::move(variant));
        else if (project_.diagnostics.empty())
            fail(offset, 1, "\"sources\" is missing: name the main source file");
    }

    void readMembers(Group group, const Variant& outer, Level level, Group variants) {
        for (const auto& [name, settings] : group.members->items()) {
            Variant variant = outer;
            variant.name += (outer.name.empty() ? "" : "/") + name;
            if (level == Level::Variant || outer.output || !settings.contains("sources"))
                variant.outputSuffix += "-" + name;
            readLevel(settings, offsetOf(name, group.offset), std::move(variant), level, variants);
        }
    }

    static const ProjectJson& groupOf(const ProjectJson& value) {
        if (!value.is_object() || value.empty())
            throw CallError("expected an object with at least one member");
        for (const auto& [name, settings] : value.items()) {
            if (name.empty() || name.find_first_of("/\\") != std::string::npos)
                throw CallError(fmt::format("\"{}\" cannot be part of a file's name", name));
            if (!settings.is_object())
                throw CallError(fmt::format("expected an object of settings for \"{}\"", name));
        }
        return value;
    }

    static bool readHeaderKey(std::string_view key, const ProjectJson& value) {
        if (key == "format" && value != 1)
            throw CallError("this version of isocycle reads format 1");
        return key == "format" || key == "$schema";
    }

    void readSetting(std::string_view key, const ProjectJson& value, Variant& variant) const {
        if (key == "sources") {
            std::vector<std::string> sources = textsOf(value);
            for (std::string& source : sources)
                source = resolved(source);
            setInputFiles(variant.input, sources);
        } else if (key == "output") {
            variant.output = resolved(textOf(value));
            variant.outputSuffix.clear();
        } else if (key == "board") {
            variant.board = resolved(textOf(value));
        } else {
            applySetting(settingFor(key), value, variant.input);
        }
    }

    void applySetting(const InputSetting& setting, const ProjectJson& value, InputOptions& input) const {
        using Kind = InputSetting::Kind;
        if (setting.kind == Kind::Flag) {
            if (!value.is_boolean())
                throw CallError("expected true or false");
            setting.apply(input, value.get<bool>() ? "" : "off");
        } else if (setting.key == "defines" && value.is_object()) {
            for (const auto& [name, definition] : value.items())
                setting.apply(input, name + "=" + textOf(definition));
        } else {
            const bool isList = setting.kind == Kind::Texts || setting.kind == Kind::Paths;
            const bool isPath = setting.kind == Kind::Path || setting.kind == Kind::Paths;
            for (const std::string& text : isList ? textsOf(value) : std::vector{textOf(value)})
                setting.apply(input, isPath ? resolved(text).string() : text);
        }
    }

    static const InputSetting& settingFor(std::string_view key) {
        std::vector<std::string_view> keys = {"sources", "output", "board", "variants", "programs"};
        if (std::ranges::find(keys, key) != keys.end())
            throw CallError("this cannot stand so deep in the project");
        for (const InputSetting& setting : inputSettings()) {
            if (setting.key.empty())
                continue;
            if (setting.key == key)
                return setting;
            keys.push_back(setting.key);
        }
        const auto meant = closestWord(key, keys);
        throw CallError(meant ? fmt::format("no such setting; did you mean \"{}\"?", *meant)
                              : "no such setting");
    }

    static std::string textOf(const ProjectJson& value) {
        if (!value.is_string() && !value.is_number())
            throw CallError(fmt::format("expected a string or a number, not {}", value.type_name()));
        return value.is_string() ? value.get<std::string>() : value.dump();
    }

    static std::vector<std::string> textsOf(const ProjectJson& value) {
        if (!value.is_array())
            return {textOf(value)};
        std::vector<std::string> texts;
        for (const ProjectJson& element : value)
            texts.push_back(textOf(element));
        return texts;
    }

    std::filesystem::path resolved(std::string path) const {
        if (path.empty())
            throw CallError("a path cannot be empty");
        std::ranges::replace(path, '\\', '/');
        return (project_.file.parent_path() / path).lexically_normal();
    }

    /// The JSON library keeps no places, so a key is sought in the text.
    std::size_t offsetOf(const std::string& key, std::size_t from) const {
        const std::size_t found = text_.find('"' + key + '"', from);
        return found == std::string_view::npos ? from : found;
    }

    void fail(std::size_t offset, std::size_t length, std::string message) {
        const std::string_view before = text_.substr(0, std::min(offset, text_.size() - 1));
        const auto column = [&](std::size_t extra) {
            return static_cast<std::uint16_t>(
                std::min<std::size_t>(before.size() - before.rfind('\n') + extra, UINT16_MAX));
        };
        const auto line = static_cast<std::uint32_t>(1 + std::ranges::count(before, '\n'));
        Diagnostic error = diagnose(project_.sources, Severity::Error, "project",
                                    {file_, line, column(0), column(length)}, std::move(message));
        // Several programs may inherit one faulty variant.
        if (std::ranges::count(project_.diagnostics, error.location, &Diagnostic::location) == 0)
            project_.diagnostics.push_back(std::move(error));
    }

    Project& project_;
    FileId file_;
    std::string_view text_;
};

} // namespace

std::optional<std::filesystem::path> findProjectFile(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::path asGiven = folder;
    for (auto here = std::filesystem::absolute(folder, error).lexically_normal();;
         here = (here / "..").lexically_normal(), asGiven /= "..") {
        if (std::filesystem::is_regular_file(here / projectFileName, error))
            return (asGiven / projectFileName).lexically_normal();
        if (!here.has_relative_path())
            return std::nullopt;
    }
}

Project readProject(const std::filesystem::path& file, const Overlay& overlay) {
    Project project{.file = file, .sources = Sources(overlay)};
    std::string reason;
    if (const std::optional<FileId> id = project.sources.open(file, reason)) {
        Variant defaults;
        defaults.input.assemble.overlay = overlay;
        ProjectReader(project, *id).read(defaults);
    } else {
        project.diagnostics.push_back({.code = "project",
                                       .message = "cannot read the project file: " + reason,
                                       .location = {.file = file.string()}});
    }
    if (!project.diagnostics.empty())
        project.variants.clear();
    return project;
}

} // namespace isocycle::cli
