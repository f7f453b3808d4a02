// What the commands that stand in for other assemblers share. Each reads that tool's flags into the options
// of an ordinary build. A flag that is not honoured warns, or fails if the output would be the wrong one.
#pragma once

#include "cli/builder.hpp"

namespace isocycle::cli {

/// Must stay in place while its parser is in use.
class StandIn {
public:
    StandIn(std::string_view usage, std::string_view summary, Family family);
    StandIn(const StandIn&) = delete;
    StandIn& operator=(const StandIn&) = delete;

    OptionParser parser;
    InputOptions input;
    BuildOptions output;

    /// A flag that does what the option `ownName` of `isocycle build` does.
    void addLike(std::string_view spelling, std::string_view ownName);
    /// `reason` is the help, and is printed when the flag is used.
    void addUnhonoured(std::string_view spelling, std::string_view reason);
    void addVersion(std::string_view spelling);
    void addDeviceList(std::string_view spelling);

    /// Reads the flags and the inputs. False if the call only asked a question, now answered. Throws
    /// CallError.
    bool read(Arguments arguments, bool takesSeveralInputs = false);
    /// The first input with another ending.
    std::filesystem::path besideSource(std::string_view ending) const;
    /// Writes the program's own symbols there, one a line: name, kind, hexadecimal and decimal value.
    void writeSymbolsTo(std::string_view path);
    int run() const { return build(input, output); }

private:
    bool answered_ = false;
};

void warnUnhonoured(std::string_view flag, std::string_view reason);

} // namespace isocycle::cli
