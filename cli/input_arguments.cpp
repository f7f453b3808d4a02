#include "cli/input_arguments.hpp"

#include "cli/console.hpp"

#include <fmt/format.h>

namespace isocycle::cli {
namespace {

std::string variantNames(const Project& project) {
    std::string names;
    for (const Variant& variant : project.variants)
        names += (names.empty() ? "" : ", ") + variant.name;
    return names.empty() ? "none" : names;
}

} // namespace

InputArguments::InputArguments(OptionParser& parser) {
    parser.addHeading("Input");
    parser.addText("--project FILE", "the project file; by default the nearest isocycle.json", projectFile_);
    parser.addText("--variant NAME", "only this variant or program of the project", variant_);
    for (const InputSetting& setting : inputSettings())
        parser.add(setting.spelling, setting.help, [this, &setting](std::string_view value) {
            InputOptions trial; // so that the parser can name the option with a bad value
            setting.apply(trial, value);
            given_.emplace_back(&setting, value);
        });
}

Project InputArguments::resolve(std::span<const std::string> inputs) const {
    Project project;
    if (inputs.empty())
        project = readChosenVariants();
    else if (namesProject())
        throw CallError(fmt::format("--project and --variant take the inputs from the project file, but '{}' "
                                    "is named as well",
                                    inputs.front()));
    else
        setInputFiles(project.variants.emplace_back().input, inputs);

    for (Variant& variant : project.variants)
        for (const auto& [setting, value] : given_)
            setting->apply(variant.input, value);
    return project;
}

Variant InputArguments::resolveOne(std::span<const std::string> inputs) const {
    Project project = resolve(inputs);
    printDiagnostics(project.diagnostics, project.sources);
    if (project.variants.empty())
        throw CallError(fmt::format("cannot use '{}'", project.file.string()));
    requireOneVariant(project, "this command");
    return std::move(project.variants.front());
}

Project InputArguments::readChosenVariants() const {
    const auto file = projectFile_ ? projectFile_ : findProjectFile(".");
    if (!file)
        throw CallError(fmt::format("no input is named, and there is no {} here or above", projectFileName));
    Project project = readProject(*file);
    if (!variant_ || project.variants.empty())
        return project;

    const std::string known = variantNames(project);
    std::erase_if(project.variants, [&wanted = *variant_](const Variant& variant) {
        return ('/' + variant.name + '/').find('/' + wanted + '/') == std::string::npos;
    });
    if (project.variants.empty())
        throw CallError(fmt::format("{} has no variant '{}'; it has {}", file->string(), *variant_, known));
    return project;
}

void requireOneVariant(const Project& project, std::string_view what) {
    if (project.variants.size() > 1)
        throw CallError(
            fmt::format("{} needs one variant; choose with --variant from {}", what, variantNames(project)));
}

} // namespace isocycle::cli
