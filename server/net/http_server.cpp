#include "server/net/http_server.hpp"

#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/status.hpp>
#include <boost/beast/http/string_body.hpp>

#include "server/system/files.hpp"

namespace coilsim {
namespace {

namespace http = boost::beast::http;

constexpr std::uint32_t largest_header = 16 * 1024;
constexpr long most_http_connections = 1024;
constexpr std::chrono::seconds idle_time{60};
/// For the rest of a request once it has begun, and for the client to take a response.
constexpr std::chrono::seconds transfer_time{10};
constexpr std::chrono::seconds linger_time{2};

constexpr std::string_view fixed_headers =
    "Cache-Control: no-store\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Referrer-Policy: no-referrer\r\n"
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

template <typename View>
std::string as_string(const View& view) {
    return {view.data(), view.size()};
}

class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
public:
    HttpConnection(Socket socket, std::shared_ptr<Api> api)
        : socket_(std::move(socket)), timer_(socket_.get_executor()), api_(std::move(api)) {}

    void start() {
        ErrorCode ignored;
        socket_.set_option(Tcp::no_delay(true), ignored);
        if (api_.use_count() > most_http_connections + 1) {
            return refuse_and_close(error_response(
                503,
                concat("there are ", most_http_connections, " HTTP connections open, which is the limit.")));
        }
        await_request();
    }

private:
    using Step = void (HttpConnection::*)();

    /// One handler type for every read and write, which keeps Beast's templates from multiplying.
    struct Then {
        std::shared_ptr<HttpConnection> self;
        Step step;

        void operator()(const ErrorCode& error, std::size_t = 0) const {
            if (error) return self->fail(error);
            ((*self).*step)();
        }
    };
    Then then(Step step) { return {shared_from_this(), step}; }

    void close() {
        ErrorCode ignored;
        socket_.close(ignored);
        timer_.cancel();
    }

    void close_after(std::chrono::seconds time) {
        timer_.expires_after(time);
        timer_.async_wait([self = shared_from_this()](const ErrorCode& error) {
            if (!error && self->timer_.expiry() <= std::chrono::steady_clock::now()) self->close();
        });
    }

    void await_request() {
        request_ = {};
        if (buffer_.size() > 0) return read_header();
        close_after(idle_time);
        socket_.async_wait(Socket::wait_read, then(&HttpConnection::read_header));
    }

    void read_header() {
        close_after(transfer_time);
        parser_ = std::make_unique<Parser>();
        parser_->header_limit(largest_header);
        // The route's own limit is checked once the header says which route it is.
        parser_->body_limit(std::numeric_limits<std::uint64_t>::max());
        http::async_read_header(socket_, buffer_, *parser_, then(&HttpConnection::admit));
    }

    void admit() {
        const auto& header = parser_->get();
        const auto field = [&](http::field name) {
            return header.count(name) > 0 ? std::optional(as_string(header[name])) : std::nullopt;
        };
        request_ = {as_string(header.method_string()), as_string(header.target()), field(http::field::host),
                    field(http::field::origin), field(http::field::authorization).value_or("")};
        keep_alive_ = parser_->keep_alive() && header.version() >= 11;
        if (parser_->is_done()) return answer();

        if (const auto refused = api_->refusal(request_)) return refuse_and_close(*refused);
        if (parser_->content_length().value_or(0) > Api::body_limit(request_))
            return fail(http::error::body_limit);
        parser_->body_limit(Api::body_limit(request_));
        if (!field(http::field::expect)) return read_body();
        output_ = "HTTP/1.1 100 Continue\r\n\r\n";
        asio::async_write(socket_, asio::buffer(output_), then(&HttpConnection::read_body));
    }

    void read_body() { http::async_read(socket_, buffer_, *parser_, then(&HttpConnection::answer)); }

    void answer() {
        request_.body = std::move(parser_->get().body());
        HttpResponse response = api_->handle(request_);
        if (!response.wait) return send(response);

        // The timer ends the wait either way: a matching entry just cuts it short.
        watcher_ = std::make_shared<Journal::Watcher>(
            Journal::Watcher{std::move(response.wait->filter), [this] { timer_.cancel(); }});
        api_->journal().watch(watcher_);
        timer_.expires_after(response.wait->timeout);
        timer_.async_wait([self = shared_from_this()](const ErrorCode&) {
            self->watcher_.reset();
            self->send(self->api_->handle(self->request_));
        });
    }

    void send(const HttpResponse& response) {
        output_ =
            concat("HTTP/1.1 ", response.status, " ",
                   as_string(http::obsolete_reason(http::int_to_status(response.status))),
                   "\r\nContent-Type: ", response.content_type, "\r\nContent-Length: ", response.body.size(),
                   "\r\n", fixed_headers, keep_alive_ ? "" : "Connection: close\r\n");
        for (const auto& [name, value] : response.headers) output_ += concat(name, ": ", value, "\r\n");
        output_ += "\r\n";
        if (request_.method != "HEAD") output_ += response.body;
        close_after(transfer_time);
        asio::async_write(socket_, asio::buffer(output_), then(&HttpConnection::sent));
    }

    void sent() {
        output_ = std::string();
        if (keep_alive_) return await_request();
        ErrorCode ignored;
        socket_.shutdown(Socket::shutdown_send, ignored);
        close_after(linger_time);
        discard();
    }

    /// A client that is still sending would get a reset, not our response, if we closed at once.
    void discard() {
        buffer_.clear();
        socket_.async_read_some(buffer_.prepare(largest_header), then(&HttpConnection::discard));
    }

    void refuse_and_close(const HttpResponse& response) {
        keep_alive_ = false;
        send(response);
    }

    void fail(const ErrorCode& error) {
        const bool is_bad_http =
            error.category() == http::make_error_code(http::error::bad_method).category();
        if (!is_bad_http || error == http::error::end_of_stream || error == http::error::partial_message)
            return close();
        if (error == http::error::body_limit) {
            return refuse_and_close(
                error_response(413, concat("the body is larger than this route's limit of ",
                                           Api::body_limit(request_) / mebibyte, " MiB.")));
        }
        if (error == http::error::header_limit || error == http::error::buffer_overflow) {
            return refuse_and_close(error_response(
                431, concat("the header is larger than the limit of ", largest_header, " bytes.")));
        }
        refuse_and_close(error_response(400, "this is not an HTTP request: " + error.message() + "."));
    }

    using Parser = http::request_parser<http::string_body>;

    Socket socket_;
    Timer timer_;
    std::shared_ptr<Api> api_;
    boost::beast::flat_buffer buffer_{std::size_t{8} * largest_header};
    std::unique_ptr<Parser> parser_;
    HttpRequest request_;
    std::shared_ptr<Journal::Watcher> watcher_;
    std::string output_;
    bool keep_alive_ = false;
};

}  // namespace

HttpServer::HttpServer(Loop& loop, const Tcp::endpoint& endpoint, Api api)
    : api_(std::make_shared<Api>(std::move(api))),
      listener_(loop, endpoint, "--http-port (or turn it off with --no-http)", [this](Socket socket) {
          std::make_shared<HttpConnection>(std::move(socket), api_)->start();
      }) {}

}  // namespace coilsim
