"""The language server. Its event loop only passes messages, while threads and workers do the work."""

import asyncio
import json
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..api.running import Options
from ..portfolio.workers.supervisor import Limits
from . import completion, descriptions
from .background import Background
from .documents import LEGEND, Document
from .protocol import StrictProtocol

T = TypeVar("T")

_HOVER_SECONDS = 3.0
_GATHERING = 0.03  # seconds for which new results are collected before they are published
_Kind = types.CompletionItemKind
_KINDS = {"keyword": _Kind.Keyword, "function": _Kind.Function, "constant": _Kind.Constant}


class Server(LanguageServer):
    protocol: StrictProtocol

    def __init__(self, limits: Limits) -> None:
        super().__init__(
            "udpda", version("presburger-udpda"), types.TextDocumentSyncKind.Full, protocol_cls=StrictProtocol
        )
        self.documents: dict[str, Document] = {}
        self.hover_options: Options = {
            "timeout": min(_HOVER_SECONDS, limits.seconds),
            "memory": max(1, limits.memory >> 20),
        }
        self.outlining, self.hovering = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self.was_shut_down = False
        self._background = Background(limits, lambda uri: self._loop.call_soon_threadsafe(self._gather, uri))
        self._loop: asyncio.AbstractEventLoop
        self._news = asyncio.Event()
        self._unpublished: set[str] = set()

    def report_server_error(self, error: Exception, source: Any) -> None:
        """pygls calls this when it fails to handle a message."""
        if isinstance(error, json.JSONDecodeError | UnicodeDecodeError):
            self.protocol.refuse(None, types.ErrorCodes.ParseError, "this message is not JSON in UTF-8")
        else:
            super().report_server_error(error, source)

    def supports(self, capability: str) -> Any:
        """Return the editor's capability at a dotted path, or None if it lacks it."""
        found: Any = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return found

    def update(self, uri: str, version: int, text: str) -> None:
        self._loop = asyncio.get_running_loop()
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16").value
        self.documents[uri] = Document(uri, version, text, encoding, self.documents.get(uri))
        self._background.submit(uri, self.documents[uri].draft)
        self._wake()

    def forget(self, uri: str) -> None:
        self.documents.pop(uri, None)
        self._background.submit(uri, None)
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
        self._wake()

    async def until(self, uri: str, ready: Callable[[Document], object]) -> Document | None:
        """Wait until a document is ready, and return it. Return None if it is edited or closed first."""
        document = self.documents.get(uri)
        while document and not ready(document):
            await self._news.wait()
            present = self.documents.get(uri)
            document = present if present and present.version == document.version else None
        return document

    async def in_thread(self, work: Callable[[], T], threads: ThreadPoolExecutor | None = None) -> T:
        return await asyncio.wrap_future((threads or self.outlining).submit(work))

    def _wake(self) -> None:
        self._news.set()
        self._news.clear()

    def _gather(self, uri: str) -> None:
        self._wake()
        if uri not in self._unpublished:
            self._unpublished.add(uri)
            self._loop.call_later(_GATHERING, self._publish, uri)

    def _publish(self, uri: str) -> None:
        self._unpublished.remove(uri)
        if (document := self.documents.get(uri)) and document.draft.findings:
            found = document.diagnostics(with_verdicts=not self.supports("text_document.inlay_hint"))
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, found, document.version)
            )
            if self.supports("workspace.inlay_hint.refresh_support"):
                self.workspace_inlay_hint_refresh(None)


def _opened(ls: Server, params: types.DidOpenTextDocumentParams) -> None:
    ls.update(params.text_document.uri, params.text_document.version, params.text_document.text)


def _changed(ls: Server, params: types.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    ls.update(uri, params.text_document.version, ls.workspace.get_text_document(uri).source)


def _saved(ls: Server, _params: object) -> None:
    """Read again each spec that loads a file, since the saved file may be one of those."""
    for uri, document in list(ls.documents.items()):
        if "load" in document.text:
            ls.update(uri, document.version, document.text)


def _closed(ls: Server, params: types.DidCloseTextDocumentParams) -> None:
    ls.forget(params.text_document.uri)


def _shut_down(ls: Server, _params: None) -> None:
    ls.was_shut_down = True
    for uri in list(ls.documents):
        ls.forget(uri)


async def _hints(ls: Server, params: types.InlayHintParams) -> list[types.InlayHint] | None:
    """Return the verdicts so far. If the editor cannot be told to ask again, first wait for all of them."""
    asks_again = ls.supports("workspace.inlay_hint.refresh_support")
    document = await ls.until(
        params.text_document.uri, lambda d: d.draft.findings if asks_again else d.draft.is_solved
    )
    return document.hints(params.range) if document else None


async def _colours(ls: Server, params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    document = ls.documents.get(params.text_document.uri)
    return await ls.in_thread(document.colours) if document else None


async def _definition(ls: Server, params: types.DefinitionParams) -> types.Location | None:
    if not (document := ls.documents.get(params.text_document.uri)):
        return None
    mark = await ls.in_thread(lambda: document.outline.word_at(document.positions.offset(params.position)))
    if not mark or not mark.target:
        return None
    name = mark.target.piece
    return types.Location(params.text_document.uri, document.positions.range(name.start, name.end))


async def _completion(ls: Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    if not (document := ls.documents.get(params.text_document.uri)):
        return []
    offset = document.positions.offset(params.position)
    items = []
    for word, role in (await ls.in_thread(lambda: completion.choices(document.outline, offset))).items():
        form, meaning = descriptions.of_word(word, role) or (None, None)
        kind = _KINDS.get(role, _Kind.Variable)
        items.append(types.CompletionItem(word, kind=kind, detail=form, documentation=meaning))
    return items


async def _hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    document = await ls.until(params.text_document.uri, lambda d: d.draft.findings)
    if not document:
        return None
    mark = await ls.in_thread(lambda: document.outline.word_at(document.positions.offset(params.position)))
    if not mark:
        return None
    found = await ls.in_thread(
        lambda: descriptions.of_name(mark, document.draft, ls.hover_options), ls.hovering
    )
    if not found:
        return None
    if "markdown" in (ls.supports("text_document.hover.content_format") or ()):
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", found.code))])
        remark = re.sub(r"[\\`*_\[\]<>&~|#]", r"\\\g<0>", found.remark)
        content = types.MarkupContent(
            types.MarkupKind.Markdown, f"{fence}unary\n{found.code}\n{fence}\n{remark}"
        )
    else:
        content = types.MarkupContent(types.MarkupKind.PlainText, f"{found.code}\n{found.remark}".strip())
    return types.Hover(content, document.positions.range(mark.piece.start, mark.piece.end))


def serve(limits: Limits) -> int:
    """Serve over standard input and output, and return the exit status that the protocol asks for."""
    server = Server(limits)
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(types.SHUTDOWN)(_shut_down)
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)
    server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)(_colours)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."]))(
        _completion
    )
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.start_io()
    return 0 if server.was_shut_down else 1
