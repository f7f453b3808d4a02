#include "cli/loader.hpp"

#include "asm/images/load_image.hpp"
#include "targets/cpu.hpp"

#include <algorithm>

namespace isocycle::cli {
namespace {

std::string edited(const SourceFile& file, std::span<const LineEdit> edits) {
    std::string text;
    std::uint32_t keepFrom = 1;
    const auto lines = static_cast<std::uint32_t>(std::ranges::count(file.text, '\n'));
    for (std::uint32_t line = 1; line <= lines + 1; ++line) {
        for (const LineEdit& edit : edits)
            if (edit.line == line && edit.file == file.name) {
                text += edit.insert;
                keepFrom = std::max(keepFrom, line + edit.removeLines);
            }
        if (line >= keepFrom && line <= lines)
            text.append(file.line(line)).push_back('\n');
    }
    return text;
}

ImageOptions imageOptionsFor(const InputOptions& input) {
    using enum SourceContracts;
    return {input.loadAddress, input.noVerify ? Ignore : timingFilesOf(input).empty() ? Expect : Read};
}

VerifyOptions verifyOptionsFor(const InputOptions& input, const Program& program) {
    VerifyOptions options = input.verify;
    options.gccAbi = input.gccAbi.value_or(program.compiledByGcc);
    options.rebuild = [&input, &program](std::span<const LineEdit> edits) {
        InputOptions patched = input;
        for (const LineEdit& edit : edits)
            if (const SourceFile* file = program.sources.fileNamed(edit.file))
                patched.assemble.overlay[std::filesystem::absolute(edit.file).lexically_normal()] =
                    edited(*file, edits);
        return loadProgram(patched);
    };
    return options;
}

void markPeripherals(const InputOptions& input, Program& program) {
    if (!input.io.empty() && !cpuOf(program.device.family).codeInDataSpace()) {
        program.diagnostics.push_back(
            {.code = "io", .message = "--io is for the external bus of the 68HC11"});
        return;
    }
    for (const AddressRange& range : input.io)
        program.device.markIo(range);
}

/// Makes the analyzer's report one about the whole run.
Report completed(Report report, const InputOptions& input, const Program& program) {
    const auto errors = [&report] {
        return std::ranges::count(report.diagnostics, Severity::Error, &Diagnostic::severity);
    };
    const auto errorsOfTheProof = errors();
    input.warnings.apply(report.diagnostics);
    report.diagnostics.insert(report.diagnostics.begin(), program.diagnostics.begin(),
                              program.diagnostics.end());
    if (errors() > errorsOfTheProof)
        report.verdict = Verdict::Error;
    if (knowsDevice(program)) {
        report.target = cpuOf(program.device.family).name();
        report.device = program.device.name;
    }
    return report;
}

} // namespace

Program loadProgram(const InputOptions& input) {
    const bool image = std::ranges::any_of(input.assemble.inputs, isImageFile);
    Program program = image ? loadImage(input.assemble, imageOptionsFor(input)) : assemble(input.assemble);
    if (input.eepromReadStall)
        program.device.eepromReadStall = *input.eepromReadStall;
    markPeripherals(input, program);
    if (input.noVerify)
        program.contracts.clear();
    else
        for (const std::filesystem::path& path : timingFilesOf(input))
            addTimingFile(program, path);
    for (Diagnostic& warning : input.warnings.unknownNames())
        program.diagnostics.push_back(std::move(warning));
    input.warnings.apply(program.diagnostics);
    return program;
}

bool knowsDevice(const Program& program) {
    const auto stopsEarly = [](const Diagnostic& diagnostic) {
        return diagnostic.code == "input" || diagnostic.code == "target" || diagnostic.code == "device";
    };
    return !program.device.name.empty() &&
           (!program.code.empty() || std::ranges::none_of(program.diagnostics, stopsEarly));
}

Report checkProgram(const InputOptions& input, const Program& program) {
    const bool skip = input.noVerify || hasErrors(program.diagnostics);
    return completed(skip ? Report{} : verify(program, verifyOptionsFor(input, program)), input, program);
}

Report timeProgram(const InputOptions& input, const Program& program, std::span<const std::string> labels) {
    const bool skip = hasErrors(program.diagnostics);
    return completed(skip ? Report{} : timeRoutines(program, labels, verifyOptionsFor(input, program)), input,
                     program);
}

std::filesystem::path defaultTimingFile(const std::filesystem::path& input) {
    return std::filesystem::path(input).replace_extension(".timing");
}

std::vector<std::filesystem::path> timingFilesOf(const InputOptions& input) {
    if (input.timingFiles)
        return *input.timingFiles;
    std::vector<std::filesystem::path> files;
    for (const std::filesystem::path& path : input.assemble.inputs) {
        std::filesystem::path beside = defaultTimingFile(path);
        // A dangling link or an unreadable file counts, so that it gives an error, not an unchecked build.
        std::error_code ignored;
        if (std::filesystem::exists(std::filesystem::symlink_status(beside, ignored)) ||
            input.assemble.overlay.contains(std::filesystem::absolute(beside, ignored).lexically_normal()))
            files.push_back(std::move(beside));
    }
    return files;
}

std::vector<std::filesystem::path> filesRead(const InputOptions& input, const Program& program) {
    std::vector<std::filesystem::path> files = timingFilesOf(input);
    files.insert(files.end(), input.assemble.inputs.begin(), input.assemble.inputs.end());
    if (input.assemble.linkerScript)
        files.push_back(*input.assemble.linkerScript);
    for (const SourceFile& file : program.sources.files())
        files.emplace_back(file.name);

    std::ranges::sort(files);
    files.erase(std::unique(files.begin(), files.end()), files.end());
    std::erase_if(files, [](const std::filesystem::path& path) {
        std::error_code ignored;
        return !std::filesystem::is_regular_file(path, ignored);
    });
    return files;
}

} // namespace isocycle::cli
