// The options that every command with an input shares, and how they combine with a project file.
#pragma once

#include "cli/input_settings.hpp"
#include "cli/options.hpp"
#include "cli/project.hpp"

namespace isocycle::cli {

/// Must stay in place while the parser is in use.
class InputArguments {
public:
    explicit InputArguments(OptionParser& parser);
    InputArguments(const InputArguments&) = delete;
    InputArguments& operator=(const InputArguments&) = delete;

    /// After parsing: one variant made of `inputs`, or if there are none, those of the project file, with
    /// the command line's options on top. Throws CallError; faults in that file are in the diagnostics.
    Project resolve(std::span<const std::string> inputs) const;
    /// For a command that works on one program. Throws CallError, after printing a project file's faults.
    Variant resolveOne(std::span<const std::string> inputs) const;
    bool namesProject() const { return projectFile_ || variant_; }

private:
    Project readChosenVariants() const;

    std::vector<std::pair<const InputSetting*, std::string>> given_;
    std::optional<std::filesystem::path> projectFile_;
    std::optional<std::string> variant_;
};

/// Throws CallError, which says that `what` needs one, if the project has several variants.
void requireOneVariant(const Project& project, std::string_view what);

} // namespace isocycle::cli
