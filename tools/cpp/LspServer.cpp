// MLIR's language server, which the C API lacks, behind a filter that lets Rust
// see each document first.
//
// The server has no hook for that, and reads `stdin`. So `stdin` becomes a
// stream that we fill, a message at a time. The server asks for more only when
// it has answered, so what we send the client never cuts into what it sends.

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Tools/mlir-lsp-server/MlirLspServerMain.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/LSP/Transport.h"
#include "llvm/Support/SaveAndRestore.h"

#include <cstdio>

using namespace llvm;

extern "C" {
struct ArrLspOptions {
  bool delimited, pretty;
  /// Appends the text to parse. Or else appends why there is none, sets where,
  /// counting from 0, and gives false.
  bool (*prepare)(MlirStringRef text, MlirStringCallback append, void *output,
                  int *line, int *column);
};
}

namespace {
class Filter {
public:
  Filter(std::FILE *client, const ArrLspOptions &options)
      : options(options),
        input(client, options.delimited ? lsp::Delimited : lsp::Standard),
        output(client, outs(), lsp::Standard, options.pretty) {}

  /// Moves up to `size` bytes for the server to `buffer`; none at the end.
  size_t read(char *buffer, size_t size) {
    if (taken == framed.size()) {
      publishRefusal();
      framed = nextMessage();
      taken = 0;
    }
    size_t count = framed.copy(buffer, size, taken);
    taken += count;
    return count;
  }

private:
  std::string nextMessage() {
    std::string message;
    while (!input.isEndOfInput() && !input.hasError()) {
      if (failed(input.readMessage(message)))
        continue;
      message = filtered(message);
      if (options.delimited)
        return message + "\n// -----\n";
      return formatv("Content-Length: {0}\r\n\r\n{1}", message.size(), message);
    }
    return "";
  }

  /// What is malformed passes, for the server to report.
  std::string filtered(const std::string &message) {
    std::optional<json::Value> parsed =
        expectedToOptional(json::parse(message));
    json::Object *params =
        member(parsed ? parsed->getAsObject() : nullptr, "params");
    json::Object *document = member(params, "textDocument");
    if (!document)
      return message;
    prepareText(*document, *document);
    // The server asks for the whole text in each change, and reads it as such.
    if (json::Array *changes = params->getArray("contentChanges"))
      for (json::Value &change : *changes)
        if (json::Object *holder = change.getAsObject())
          prepareText(*holder, *document);
    return formatv("{0}", *parsed);
  }

  static json::Object *member(json::Object *object, StringRef key) {
    return object ? object->getObject(key) : nullptr;
  }

  /// The server gets an empty text in place of one that is refused.
  void prepareText(json::Object &holder, const json::Object &document) {
    std::optional<StringRef> text = holder.getString("text");
    if (!text)
      return;
    auto append = [](MlirStringRef part, void *result) {
      *static_cast<std::string *>(result) += unwrap(part);
    };
    std::string result;
    lsp::Position at;
    if (options.prepare(wrap(*text), append, &result, &at.line,
                        &at.character)) {
      holder["text"] = std::move(result);
      return;
    }
    holder["text"] = "";
    lsp::Diagnostic diagnostic;
    diagnostic.range = {at, {at.line, at.character + 1}};
    diagnostic.severity = lsp::DiagnosticSeverity::Error;
    diagnostic.source = "arr";
    diagnostic.message = std::move(result);
    refusal =
        json::Object{{"uri", document.getString("uri").value_or("").str()},
                     {"version", document.getInteger("version").value_or(0)},
                     {"diagnostics", json::Array{diagnostic}}};
  }

  /// This replaces what the server has just published for the empty text.
  void publishRefusal() {
    if (std::optional<json::Object> params = std::exchange(refusal, {}))
      output.notify("textDocument/publishDiagnostics", std::move(*params));
  }

  const ArrLspOptions &options;
  lsp::JSONTransportInputOverFile input;
  lsp::JSONTransport output;
  /// The message that the server is reading, and how much of it it has.
  std::string framed;
  size_t taken = 0;
  std::optional<json::Object> refusal;
};
} // namespace

/// Serves standard input and output until the client says to exit.
extern "C" bool arrLspServerRun(int argc, char **argv,
                                MlirDialectRegistry registry,
                                const ArrLspOptions *options) {
  Filter filter(stdin, *options);
  cookie_io_functions_t functions = {};
  functions.read = [](void *filter, char *buffer, size_t size) -> ssize_t {
    return static_cast<Filter *>(filter)->read(buffer, size);
  };
  std::unique_ptr<std::FILE, int (*)(std::FILE *)> stream(
      fopencookie(&filter, "r", functions), std::fclose);
  if (!stream)
    report_bad_alloc_error("cannot open a stream");
  SaveAndRestore redirection(stdin, stream.get());
  return mlir::MlirLspServerMain(argc, argv, *unwrap(registry)).succeeded();
}
