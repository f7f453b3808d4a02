// JSON-RPC 2.0: reads one message, and writes replies, notifications and requests.
#pragma once

#include "cli/lsp/wire.hpp"

#include <functional>

namespace isocycle::lsp {

enum class RpcError : std::int32_t {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
};

struct Call {
    Json id; ///< null for a notification
    std::string method;
    Json params;
};

class Rpc {
public:
    /// `write` takes framed bytes.
    explicit Rpc(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

    /// Nothing for a reply to one of our requests, and for a broken message, which it answers itself.
    std::optional<Call> read(std::string_view body);

    void reply(const Json& id, Json result);
    void fail(const Json& id, RpcError code, std::string_view message);
    void notify(std::string_view method, Json params);
    /// Its reply will be ignored.
    void request(std::string_view method, Json params = nullptr);

private:
    void send(Json message);

    std::function<void(std::string_view)> write_;
    std::int64_t requestsSent_ = 0;
};

} // namespace isocycle::lsp
