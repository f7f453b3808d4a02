#include "cli/lsp/rpc.hpp"

#include "asm/source/sources.hpp"
#include "asm/source/text.hpp"
#include "cli/lsp/framing.hpp"

#include <fmt/format.h>

namespace isocycle::lsp {
namespace {

/// Copying and printing JSON recurse, so nesting needs a limit.
Json parseShallow(std::string_view body) {
    static constexpr int maxDepth = 64;
    return Json::parse(body, [](int depth, Json::parse_event_t, const Json&) {
        if (depth > maxDepth)
            throw std::runtime_error(fmt::format("it nests deeper than {} levels", maxDepth));
        return true;
    });
}

/// An editor may hold bytes that are not UTF-8, or half a surrogate pair. Refusing such an edit would leave
/// the two sides with different texts for good.
std::string withValidUnicode(std::string_view body) {
    std::string valid = toUtf8(body);
    constexpr std::size_t escapeSize = 6;
    const auto isSurrogate = [&](std::size_t at, std::string_view secondDigits) {
        return at + escapeSize <= valid.size() && text::lower(valid.substr(at, 3)) == "\\ud" &&
               secondDigits.find(text::lower(valid[at + 3])) != std::string_view::npos;
    };
    for (auto at = valid.find('\\'); at != std::string::npos; at = valid.find('\\', at + 2)) {
        if (isSurrogate(at, "89ab") && isSurrogate(at + escapeSize, "cdef"))
            at += escapeSize;
        else if (isSurrogate(at, "89abcdef"))
            valid.replace(at, escapeSize, "\\ufffd");
    }
    return valid;
}

Json parseMessage(std::string_view body) {
    try {
        return parseShallow(body);
    } catch (const Json::parse_error&) {
        return parseShallow(withValidUnicode(body));
    }
}

} // namespace

std::optional<Call> Rpc::read(std::string_view body) {
    Json message;
    try {
        message = parseMessage(body);
    } catch (const std::exception& error) {
        fail(nullptr, RpcError::Parse, fmt::format("cannot read a message: {:.200}", error.what()));
        return std::nullopt;
    }
    if (!message.contains("method") && (message.contains("result") || message.contains("error")))
        return std::nullopt;
    const Json& id = member(message, {"id"});
    const bool goodId = id.is_null() || id.is_number() || id.is_string();
    if (!goodId || !member(message, {"method"}).is_string()) {
        fail(goodId ? id : Json(), RpcError::InvalidRequest,
             "a message needs a method, and a number or a string as its id");
        return std::nullopt;
    }
    return Call{id, message["method"].get<std::string>(), std::move(message["params"])};
}

void Rpc::reply(const Json& id, Json result) {
    send({{"id", id}, {"result", std::move(result)}});
}

void Rpc::fail(const Json& id, RpcError code, std::string_view message) {
    send({{"id", id}, {"error", {{"code", code}, {"message", message}}}});
}

void Rpc::notify(std::string_view method, Json params) {
    send({{"method", method}, {"params", std::move(params)}});
}

void Rpc::request(std::string_view method, Json params) {
    Json message = {{"id", ++requestsSent_}, {"method", method}};
    if (!params.is_null())
        message["params"] = std::move(params);
    send(std::move(message));
}

void Rpc::send(Json message) {
    message["jsonrpc"] = "2.0";
    write_(framed(message.dump(-1, ' ', false, Json::error_handler_t::replace)));
}

} // namespace isocycle::lsp
