// One session with an editor. It never blocks: edits go to the worker, and a request waits in a queue until
// the analysis of the newest text has come far enough to answer it. No message can make it throw.
#pragma once

#include "cli/lsp/framing.hpp"
#include "cli/lsp/publisher.hpp"
#include "cli/lsp/queries.hpp"
#include "cli/lsp/worker.hpp"

#include <chrono>

namespace isocycle::lsp {

class Server {
public:
    using Clock = std::chrono::steady_clock;

    /// `write` takes bytes for the editor. `wake` is called on another thread when update() has work.
    Server(std::function<void(std::string_view)> write, std::function<void()> wake);

    /// Takes bytes from the editor, in pieces of any size.
    void receive(std::string_view bytes);
    /// Counts as `exit`.
    void endOfInput() { exiting_ = true; }
    /// Sends what has become ready. Call it after receive(), after `wake`, and at the time that it returns.
    std::optional<Clock::time_point> update();

    /// Set once the editor has said `exit`.
    std::optional<int> exitStatus() const;

private:
    enum class State : std::uint8_t { New, Running, ShuttingDown, ShutDown };

    struct Waiting {
        Call call;
        const Query* query = nullptr;
    };

    void handle(Call call);
    void handleRequest(Call& call);
    void handleNotification(const Call& call);
    void initialize(const Call& call);
    void applyEdits(const Json& params);
    void changeFolders(const Json& added, const Json& removed);
    void noticeFiles(const Json& changes);
    void cancel(const Json& id);

    void answerWaiting(const Snapshot& snapshot, bool overdue);
    void finishShutdown();
    /// Runs `action`, and reports its failure to the editor.
    void guarded(const Call& call, const std::function<void()>& action);

    FrameReader frames_;
    Rpc rpc_;
    State state_ = State::New;
    bool exiting_ = false;
    bool watchesFiles_ = false;
    Json shutdownId_;
    Settings settings_;
    std::optional<Publisher> publisher_;
    std::vector<Waiting> waiting_;

    Job job_;             ///< the newest
    bool changed_ = true; ///< since `job_` was submitted
    Clock::time_point overdueAt_;
    std::weak_ptr<const Snapshot> published_;
    bool publishedOverdue_ = false;
    Worker worker_;
};

} // namespace isocycle::lsp
