#include "tests/support/process.hpp"

#include "tests/support/files.hpp"

#include <fcntl.h>
#include <stdexcept>
#include <sys/wait.h>
#include <unistd.h>

namespace isocycle::test {
namespace {

constexpr int cannotStart = 127;
constexpr unsigned secondsAllowed = 60;

bool redirect(int descriptor, const std::filesystem::path& path, int flags) {
    return dup2(open(path.c_str(), flags | O_CLOEXEC, 0600), descriptor) == descriptor;
}

} // namespace

ProcessResult runProcess(const std::vector<std::string>& command, const std::filesystem::path& folder,
                         const std::string& input) {
    const TemporaryFolder streams;
    const auto in = streams.write("in", input);
    const auto out = streams / "out";
    const auto err = streams / "err";
    std::vector<char*> arguments(command.size() + 1);
    for (std::size_t i = 0; i < command.size(); ++i)
        arguments[i] = const_cast<char*>(command[i].c_str());

    const pid_t child = fork();
    if (child == 0) {
        alarm(secondsAllowed);
        if (redirect(STDIN_FILENO, in, O_RDONLY) && redirect(STDOUT_FILENO, out, O_WRONLY | O_CREAT) &&
            redirect(STDERR_FILENO, err, O_WRONLY | O_CREAT) && chdir(folder.c_str()) == 0)
            execvp(arguments[0], arguments.data());
        _exit(cannotStart);
    }
    int state = 0;
    if (child < 0 || waitpid(child, &state, 0) != child ||
        (WIFEXITED(state) && WEXITSTATUS(state) == cannotStart))
        throw std::runtime_error("cannot start " + command[0] + "; ./dev test installs what the tests need");
    return {WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state), readFile(out), readFile(err)};
}

std::string outputOf(const std::vector<std::string>& command, const std::filesystem::path& folder) {
    const ProcessResult result = runProcess(command, folder);
    if (result.status != 0)
        throw std::runtime_error(command[0] + " ended with status " + std::to_string(result.status) + ":\n" +
                                 result.out + result.err);
    return result.out;
}

} // namespace isocycle::test
